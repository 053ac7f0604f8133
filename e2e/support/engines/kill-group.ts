/** Ends a daemon that was started `detached`, with the processes that it started: they would go on writing files. */
export function killGroup(daemon) {
  if (daemon.running) process.kill(-daemon.child.pid, 'SIGKILL');
  return daemon.kill();
}
