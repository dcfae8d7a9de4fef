using System.Reflection;
using System.Runtime.Loader;

namespace Ace.Loader;

/// <summary>
/// Has .NET note what it compiles in the first seconds after the import, and compile that ahead on a spare core when the
/// same script runs again. PowerShell does this for its own start, but its profile cannot reach a private load context.
/// </summary>
/// <remarks>
/// A profile names assemblies, and .NET loads them on its own thread. One that it cannot find would be asked of the
/// session's handlers there, and a handler that is a script block ends the process. So a profile is kept only if all its
/// assemblies are the platform's or Ace's, and is used only with the same builds of those.
/// </remarks>
internal sealed class StartProfile
{
    private const string OffSwitch = "ACE_NO_START_PROFILE";
    private const string Prefix = "AceStartProfile-";
    private const int MostKept = 32;
    private const int RecordedMilliseconds = 3000;

    private static readonly TimeSpan s_goodFor = TimeSpan.FromHours(1);

    private readonly object _gate = new();
    private readonly AssemblyLoadContext _context;
    private readonly string _folder;
    private readonly string _saved;
    private readonly string _own;
    private byte[]? _stillGood;
    private long _playedLength;
    private DateTime _expiry;
    private bool _isNew;
    private bool _isRunning;

    private StartProfile(AssemblyLoadContext context, string folder, string identity)
    {
        _context = context;
        _folder = folder;
        _saved = Path.Combine(folder, $"{Prefix}{HashOf(identity):x16}");

        // .NET reads and writes a profile with no lock, and two scripts that end together would damage a shared one.
        _own = $"{_saved}.{Path.GetRandomFileName()}";
    }

    /// <summary>Does nothing in a host other than pwsh, and on one core.</summary>
    /// <param name="context">The module's.</param>
    /// <param name="library">A file of the module that each build replaces.</param>
    public static void Begin(AssemblyLoadContext context, string library)
    {
        // Before .NET 9 a profile could crash the process: https://github.com/dotnet/runtime/issues/81799
        Assembly? host = Assembly.GetEntryAssembly();
        bool isSafe = Environment.Version.Major >= 9 && host?.GetName().Name == "pwsh";
        bool isWanted = Environment.ProcessorCount > 1 && Environment.GetEnvironmentVariable(OffSwitch) is null or "";
        if (isSafe && isWanted)
        {
            // To begin a profile, .NET first writes out PowerShell's, which the import need not wait for. In a task no
            // exception can end the process.
            Task.Factory.StartNew(
                () => Run(context, library, host!),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
    }

    private static void Run(AssemblyLoadContext context, string library, Assembly host)
    {
        if (CacheFolder() is not { Length: > 0 } folder)
        {
            return;
        }

        try
        {
            string builds =
                $"{Environment.Version} {host.FullName} {library} {File.GetLastWriteTimeUtc(library).Ticks}";
            StartProfile profile = new(context, folder, identity: $"{builds} {Environment.CommandLine}");
            profile.Play();
            Thread.Sleep(RecordedMilliseconds);
            profile.End();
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

    // FNV-1a. A string's own hash code differs in every process.
    private static ulong HashOf(string text)
    {
        ulong hash = 0xCBF29CE484222325;
        foreach (char letter in text)
        {
            hash = (hash ^ letter) * 0x100000001B3;
        }

        return hash;
    }

    private void Play()
    {
        lock (_gate)
        {
            AppDomain.CurrentDomain.ProcessExit += (_, _) => End();

            TakeSaved();
            if (_stillGood is null)
            {
                PlayAndRecord();
            }
            else
            {
                PlayOnly(_stillGood);
            }
        }
    }

    // The profile is taken away, so that one that crashes .NET can spoil only one run. If the folder cannot be
    // written, this fails before PowerShell's own recording is ended.
    private void TakeSaved()
    {
        _isNew = !File.Exists(_saved);
        if (_isNew)
        {
            File.WriteAllBytes(_own, []);
            return;
        }

        File.Move(_saved, _own);

        // A profile is dated with its expiry, so one that anything else has written to has expired.
        FileInfo taken = new(_own);
        _playedLength = taken.Length;
        _expiry = taken.LastWriteTimeUtc;
        TimeSpan left = _expiry - DateTime.UtcNow;
        bool isStillGood = _playedLength > 0 && left > TimeSpan.Zero && left <= s_goodFor;
        _stillGood = isStillGood ? File.ReadAllBytes(_own) : null;
    }

    private void PlayAndRecord()
    {
        _context.StartProfileOptimization(Path.GetFileName(_own));
        _isRunning = true;

        // It has been read, and a process that is killed should leave nothing.
        File.Delete(_own);
    }

    // .NET always records, and takes 10 ms or more to write that out a few bytes at a time. To a folder that has
    // gone it writes nothing.
    private void PlayOnly(byte[] profile)
    {
        File.Delete(_own);
        DirectoryInfo passing = Directory.CreateDirectory($"{_own}.play");
        try
        {
            string name = Path.Combine(passing.Name, "profile");
            File.WriteAllBytes(Path.Combine(_folder, name), profile);
            _context.StartProfileOptimization(name);
            _isRunning = true;
        }
        finally
        {
            passing.Delete(recursive: true);
        }
    }

    private void End()
    {
        lock (_gate)
        {
            if (!_isRunning)
            {
                return;
            }

            _isRunning = false;
            _context.StartProfileOptimization(null);
            try
            {
                if (_stillGood is null)
                {
                    KeepIfSafe();
                }
                else
                {
                    File.WriteAllBytes(_own, _stillGood);
                    Save(_expiry);
                }
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // The next run does without.
            }
        }
    }

    private void KeepIfSafe()
    {
        if (HasForeignAssembly())
        {
            File.Delete(_own);
            return;
        }

        // A run that stopped early must not stand for the next hour's, so two in a row have to agree.
        bool isLikeTheLast = Math.Abs(new FileInfo(_own).Length - _playedLength) < _playedLength / 10;
        Save(isLikeTheLast ? DateTime.UtcNow + s_goodFor : DateTime.UtcNow);
        if (_isNew)
        {
            DeleteOldest();
        }
    }

    private void Save(DateTime expiry)
    {
        File.SetLastWriteTimeUtc(_own, expiry);
        File.Move(_own, _saved, overwrite: true);
    }

    private bool HasForeignAssembly()
    {
        string platform = AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") as string ?? "";
        HashSet<string> trusted = new(platform.Split(Path.PathSeparator), StringComparer.OrdinalIgnoreCase);
        return Array.Exists(AppDomain.CurrentDomain.GetAssemblies(), assembly => !IsAlwaysFound(assembly));

        // A profile names neither dynamic assemblies nor those that hold only a language's resources.
        bool IsAlwaysFound(Assembly assembly) =>
            assembly.IsDynamic
            || (assembly.Location.Length > 0 && trusted.Contains(assembly.Location))
            || assembly == typeof(StartProfile).Assembly
            || AssemblyLoadContext.GetLoadContext(assembly) == _context
            || assembly.GetName().CultureName is { Length: > 0 };
    }

    // What a killed process has left counts too, and may be a folder.
    private void DeleteOldest()
    {
        FileSystemInfo[] all = new DirectoryInfo(_folder).GetFileSystemInfos(Prefix + "*");
        foreach (FileSystemInfo old in all.OrderByDescending(entry => entry.LastWriteTimeUtc).Skip(MostKept))
        {
            if (old is DirectoryInfo folder)
            {
                folder.Delete(recursive: true);
            }
            else
            {
                old.Delete();
            }
        }
    }
}
