import { useLayoutEffect, useState } from "preact/hooks";

/** Takes files dropped anywhere on the page, where a browser would open them. Tells whether some hover over it. */
export function useFileDrop(onDrop: (files: readonly File[]) => void): boolean {
  const [isHovering, setHovering] = useState(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const listen = (type: "dragover" | "dragleave" | "drop"): void => {
      const handle = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        setHovering(type === "dragover");
        if (type === "drop") onDrop([...event.dataTransfer.files]);
      };
      addEventListener(type, handle, { signal: listening.signal });
    };
    listen("dragover");
    listen("dragleave");
    listen("drop");
    return () => listening.abort();
  }, [onDrop]);
  return isHovering;
}
