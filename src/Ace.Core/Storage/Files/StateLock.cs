using System.Diagnostics;

namespace Ace.Storage;

/// <summary>
/// Keeps other runs away from a state file. The lock is on a file beside it, because the state itself is replaced when
/// it is saved. The system lets go when the process ends, however it ends; the lock file stays, since deleting it would
/// race.
/// </summary>
internal static class StateLock
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan s_pause = TimeSpan.FromMilliseconds(50);

    public static string PathFor(string statePath) => $"{AtomicFile.Resolve(statePath).FullName}.lock";

    /// <exception cref="TimeoutException">Another run held it all that time.</exception>
    public static IDisposable Acquire(string statePath, TimeSpan patience, CancellationToken cancellation)
    {
        string path = PathFor(statePath);
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed <= patience)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException busy) when (FileRetry.IsLocked(busy))
            {
                cancellation.WaitHandle.WaitOne(s_pause);
            }
        }

        throw new TimeoutException(
            $"Another run has held the state for over {patience.TotalSeconds:0} seconds. Nothing was read, "
                + "and the next run will catch up."
        );
    }
}
