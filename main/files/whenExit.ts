/**
 * The build puts this in the place of `when-exit`, which the library for atomic writes uses to
 * remove temporary files. The original listens for every signal and raises it again, which would
 * end a command, or a user's script, before a cancelled run had switched its instruments off.
 */
export default function whenExit(cleanUp: () => void): void {
  process.once('exit', cleanUp);
}
