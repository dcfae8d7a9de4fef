using Ace.Detection;
using Ace.Entities;
using Ace.Logs;

namespace Ace.PowerShell.Reading;

/// <summary>A model reads files as it learned them, or its records would be new to it.</summary>
internal static class LearnedReading
{
    public static LogOptions For(this LogOptions options, Detector? detector) =>
        options with
        {
            FixedFields = detector?.BorrowedFields,
            Recipe = detector?.SettledSchema?.Recipe,
            ReadsAsFormat1 = detector?.Options.ReadsAsFormat1 == true,
        };

    public static LogOptions For(this LogOptions options, EntityTracker tracker) =>
        options with
        {
            Recipe = tracker.SettledSchema?.Recipe,
            ReadsAsFormat1 = tracker.Options.ReadsAsFormat1,
        };
}
