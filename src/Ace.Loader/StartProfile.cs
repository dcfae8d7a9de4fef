using System.Reflection;
using System.Runtime.Loader;

namespace Ace.Loader;

/// <summary>
/// Has .NET note what it compiles in the first seconds after the import, and compile that ahead on a spare core when the
/// same script runs again. PowerShell does this for its own start, but its profile cannot reach a private load context.
/// </summary>
internal sealed class StartProfile
{
    // Scripts are told apart by their command lines, in a bounded number of files.
    private const uint Slots = 32;
    private const int RecordedMilliseconds = 3000;

    private readonly object _gate = new();
    private readonly AssemblyLoadContext _context;
    private readonly string _saved;
    private readonly string _own;
    private bool _hasEnded;

    private StartProfile(AssemblyLoadContext context, string folder)
    {
        _context = context;
        _saved = Path.Combine(folder, $"AceStartProfile-{SlotOf(Environment.CommandLine)}");

        // .NET reads and writes a profile with no lock, and two scripts that end together would damage a shared one.
        _own = $"{_saved}.{Path.GetRandomFileName()}";
    }

    /// <summary>Does nothing in a host other than pwsh, and on one core.</summary>
    public static void Begin(AssemblyLoadContext context)
    {
        // Before .NET 9 a profile could crash the process: https://github.com/dotnet/runtime/issues/81799
        bool isSafe = Environment.Version.Major >= 9 && Assembly.GetEntryAssembly()?.GetName().Name == "pwsh";
        try
        {
            if (isSafe && Environment.ProcessorCount > 1 && CacheFolder() is { Length: > 0 } folder)
            {
                new StartProfile(context, folder).Play();
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // It only saves time.
        }
    }

    /// <summary>Only the first folder that a process names for its profiles counts, and pwsh has named this one.</summary>
    private static string? CacheFolder() =>
        Type.GetType("System.Management.Automation.Platform, System.Management.Automation")
            ?.GetField("CacheDirectory", BindingFlags.Static | BindingFlags.NonPublic)
            ?.GetValue(null) as string;

    // A string's own hash code differs in every process.
    private static uint SlotOf(string commandLine)
    {
        uint hash = 0;
        foreach (char letter in commandLine)
        {
            hash = (hash + letter) * 0x9E3779B1;
        }

        return hash / ((uint.MaxValue / Slots) + 1);
    }

    private void Play()
    {
        // The profile is taken away, so that a damaged one can spoil only one run. If the folder cannot be written, this
        // fails before PowerShell's own recording is ended.
        if (File.Exists(_saved))
        {
            File.Move(_saved, _own);
        }
        else
        {
            File.WriteAllBytes(_own, []);
        }

        _context.StartProfileOptimization(Path.GetFileName(_own));
        AppDomain.CurrentDomain.ProcessExit += (_, _) => End();
        Task.Delay(RecordedMilliseconds).ContinueWith(_ => End(), TaskScheduler.Default);

        // It has been read, and a process that is killed should leave nothing.
        File.Delete(_own);
    }

    private void End()
    {
        lock (_gate)
        {
            if (_hasEnded)
            {
                return;
            }

            _hasEnded = true;
            _context.StartProfileOptimization(null);
            try
            {
                Keep();
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // The last profile stays.
            }
        }
    }

    private void Keep()
    {
        try
        {
            File.Move(_own, _saved, overwrite: true);
        }
        finally
        {
            File.Delete(_own);
        }
    }
}
