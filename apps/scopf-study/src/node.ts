export { cachedNetwork, type NetworkRequest, type StudyNetwork } from "./networks/cached-network.ts";
export { NETWORK_SIZES, type NetworkSize, networkSize } from "./networks/network-sizes.ts";
export { readSimulations } from "./networks/read-simulations.ts";
