using System.Globalization;
using System.Management.Automation;
using Ace.Common;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Takes a moment, or a length of time before now such as <c>'2h'</c>.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SinceAttribute : ArgumentTransformationAttribute
{
    private const double Century = 100 * 365 * 86400.0;

    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Scalars.Unwrap(inputData) switch
        {
            null => null,
            DateTime moment => moment,
            DateTimeOffset moment => moment.UtcDateTime,
            TimeSpan length => Ago(length.TotalSeconds),
            _ => Parse($"{inputData}"),
        };

    private static DateTime Ago(double seconds) => DateTime.UtcNow.AddSeconds(-Math.Min(Math.Abs(seconds), Century));

    private static DateTime Parse(string text)
    {
        if (
            !text.Contains(':')
            && DurationParser.Parse(text, DecimalMark.Point, out double seconds) == ParseOutcome.Valid
        )
        {
            return Ago(seconds);
        }

        // Only a date that starts with its year means the same everywhere.
        bool startsWithYear = text.Length >= 10 && text[4] == '-';
        return
            startsWithYear
            && DateTime.TryParse(
                text,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AdjustToUniversal,
                out DateTime moment
            )
            ? moment
            : throw new ArgumentTransformationMetadataException(
                $"'{Wording.Printable(text)}' is neither a time nor a length of time. Write it as '2026-03-02 09:00', '2h' or '7d'."
            );
    }
}
