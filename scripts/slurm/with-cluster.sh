#!/bin/bash
# Runs a command beside a one-node Slurm cluster that lasts as long as the command does. The cluster listens on
# loopback only, and has its own configuration, munge key, ports and state in a temporary folder.
set -euo pipefail
PATH=$PATH:/usr/sbin

fail() {
  echo "with-cluster: $1" >&2
  exit 2
}

(($# > 0)) || fail "usage: with-cluster.sh COMMAND [ARGUMENT...]"
for program in munged slurmctld slurmd sbatch ss; do
  command -v "$program" >/dev/null ||
    fail "$program is missing: apt-get install --no-install-recommends slurmctld slurmd slurm-client munge iproute2"
done

# Slurm can bind to every address or to that of the host's name, and to nothing else.
host=$(hostname)
address=$(getent ahostsv4 "$host" | awk 'NR == 1 { print $1 }') || true
[[ $address == 127.* ]] || fail "the host name $host must resolve to a loopback address, not to ${address:-nothing}"

folder=$(mktemp -d /tmp/nadir-slurm.XXXXXX)
# Settings from the shell could send jobs to another cluster.
unset "${!SLURM_@}" "${!SBATCH_@}"
export SLURM_CONF=$folder/slurm.conf
daemons=()

# Tries a test for up to 30 s.
eventually() {
  local deadline=$((SECONDS + 30))
  until "$@"; do
    ((SECONDS < deadline)) || return 1
    sleep 0.2
  done
}
is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
has_no_jobs() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }

stop() {
  if [[ -e $folder/ready ]]; then
    scancel --partition=test || true
    eventually has_no_jobs || true
  fi
  for ((last = ${#daemons[@]} - 1; last >= 0; last--)); do
    kill "${daemons[last]}" 2>/dev/null || true
    wait "${daemons[last]}" || true
  done
  rm -rf "$folder"
}
trap stop EXIT
trap 'exit 130' INT TERM

# In a session of its own, so that Ctrl-C leaves it running until the jobs are cancelled.
start() {
  setsid "$@" >"$folder/$1.log" 2>&1 </dev/null &
  daemons+=($!)
}

give_up() {
  tail -n 20 "$folder"/*.log >&2
  fail "$1"
}

read -r controller_port node_port < <(node --input-type=module --eval '
  import { once } from "node:events";
  import { createServer } from "node:net";
  const servers = [0, 1].map(() => createServer().listen(0, process.argv[1]));
  await Promise.all(servers.map((server) => once(server, "listening")));
  console.log(servers.map((server) => server.address().port).join(" "));
  for (const server of servers) server.close();
' "$address")

# munged insists that everyone can reach its socket, and that no one else can read its key.
chmod 711 "$folder"
mkdir -m 700 "$folder"/{munge,state,spool}
(umask 077 && head -c 128 /dev/urandom >"$folder/munge/key")

cat >"$SLURM_CONF" <<CONF
ClusterName=nadir-test
SlurmctldHost=${host%%.*}($address)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
PlugStackConfig=$folder/plugstack.conf
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/pgid
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node NodeHostname=${host%%.*} NodeAddr=$address CPUs=2
PartitionName=test Nodes=node Default=YES State=UP
CONF

start munged --foreground --socket="$folder/munge.socket" --key-file="$folder/munge/key" \
  --pid-file="$folder/munge/pid" --seed-file="$folder/munge/seed"
eventually test -S "$folder/munge.socket" || give_up "munged did not start"
start slurmctld -D
start slurmd -D -N node
eventually is_idle || give_up "the node did not come up"
touch "$folder/ready"

listening=$(ss --no-header --listening --tcp --numeric "sport = $controller_port or sport = $node_port" | awk '{ print $4 }')
[[ $(grep -c '^127\.' <<<"$listening") == 2 ]] || give_up "Slurm must listen on loopback only, not on $listening"

"$@"
