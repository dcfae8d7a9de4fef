using System.Diagnostics;

namespace Ace.Storage;

/// <summary>Waits out the moments in which a virus scanner, an indexer or a backup holds a file.</summary>
internal static class FileRetry
{
    private static readonly TimeSpan s_patience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan s_pause = TimeSpan.FromMilliseconds(50);

    /// <summary>True for a sharing or lock violation on Windows, and for EWOULDBLOCK on Linux and on macOS.</summary>
    public static bool IsLocked(Exception fault) =>
        fault is IOException { HResult: unchecked((int)0x80070020) or unchecked((int)0x80070021) or 11 or 35 };

    /// <summary>Opens or reads a file, and tries again while another program has locked it.</summary>
    public static T Read<T>(Func<T> read) => Try(read, IsLocked);

    /// <summary>
    /// Renames or deletes a file. Windows has many errors for one that is in use, "access denied" among them, so there
    /// any is tried again.
    /// </summary>
    public static void Change(Action change) =>
        Try(
            () =>
            {
                change();
                return true;
            },
            fault => fault is IOException || (OperatingSystem.IsWindows() && fault is UnauthorizedAccessException)
        );

    private static T Try<T>(Func<T> attempt, Func<Exception, bool> mayPass)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                return attempt();
            }
            catch (Exception fault) when (clock.Elapsed < s_patience && mayPass(fault))
            {
                Thread.Sleep(s_pause);
            }
        }
    }
}
