using System.Diagnostics;
using System.Management.Automation;
using System.Runtime.InteropServices;
using Ace.Records;

namespace Ace.PowerShell.Reading;

/// <summary>Calls property getters, and gives up on those that keep throwing or are slow.</summary>
internal sealed class Getters
{
    // Three, because any one call may meet the compiler or the garbage collector.
    private const int Strikes = 3;
    private const int MaxWatched = 4096;

    private static readonly TimeSpan s_slow = TimeSpan.FromMilliseconds(2);

    private readonly Dictionary<string, History> _histories = [];

    /// <summary>The value, or null if the getter throws.</summary>
    public static object? Call(PSPropertyInfo property) => TryCall(property, out object? value) ? value : null;

    /// <summary>The value, or a <see cref="FieldValue"/> that says why the getter is no longer called.</summary>
    public object? CallUnlessCostly(PSPropertyInfo property, string path)
    {
        if (_histories.Count > MaxWatched)
        {
            _histories.Clear();
        }

        History history = HistoryOf(path);
        bool throws = history.Throws >= Strikes && 2 * history.Throws >= history.Calls;
        if (throws || history.SlowInARow >= Strikes)
        {
            return FieldValue.Unreadable(
                $"its getter {(throws ? "throws" : "is slow")}; name it in -Property to use it"
            );
        }

        long start = Stopwatch.GetTimestamp();
        if (!TryCall(property, out object? value))
        {
            history.Throws++;
        }

        history.SlowInARow = Stopwatch.GetElapsedTime(start) > s_slow ? history.SlowInARow + 1 : 0;
        history.Calls++;
        return value;
    }

    private static bool TryCall(PSPropertyInfo property, out object? value)
    {
        try
        {
            value = property.Value;
            return true;
        }
        catch (ExtendedTypeSystemException)
        {
            value = null;
            return false;
        }
    }

    private History HistoryOf(string path)
    {
        ref History? history = ref CollectionsMarshal.GetValueRefOrAddDefault(_histories, path, out _);
        history ??= new();
        return history;
    }

    private sealed class History
    {
        public long Calls { get; set; }

        public long Throws { get; set; }

        public int SlowInARow { get; set; }
    }
}
