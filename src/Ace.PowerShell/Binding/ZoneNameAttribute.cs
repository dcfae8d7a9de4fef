using System.Globalization;
using System.Management.Automation;
using Ace.Common;
using Ace.PowerShell.Reading;

namespace Ace.PowerShell.Commands;

/// <summary>Lets a time zone be given by its IANA or Windows id, as an offset, or as Local.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ZoneNameAttribute : ArgumentTransformationAttribute
{
    private const string IanaExample = "Europe/Berlin";

    private static readonly string[] s_offsets = ["zzz", "zz", "%z"];

    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        object? given = Scalars.Unwrap(inputData);
        if (given is null or TimeZoneInfo)
        {
            return given;
        }

        string name = $"{inputData}".Trim();
        return Named(name) ?? WithOffset(name) ?? throw new ArgumentTransformationMetadataException(Refusal(name));
    }

    // Windows knows IANA ids only through ICU, which its older versions lack.
    private static string Refusal(string name)
    {
        const string OtherWays =
            "'W. Europe Standard Time', an offset such as '+02:00', or Local. Get-TimeZone -ListAvailable lists them.";
        return Named(IanaExample) is null
            ? $"'{Wording.Printable(name)}' is not a time zone on this system, which knows no names like {IanaExample}. "
                + $"Give one such as {OtherWays}"
            : $"'{Wording.Printable(name)}' is not a time zone. Give one such as {IanaExample} or {OtherWays}";
    }

    private static TimeZoneInfo? Named(string name)
    {
        if (name.Equals(nameof(TimeZoneInfo.Local), StringComparison.OrdinalIgnoreCase))
        {
            return TimeZoneInfo.Local;
        }

        return TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone) ? zone : null;
    }

    private static TimeZoneInfo? WithOffset(string name) =>
        DateTimeOffset.TryParseExact(name, s_offsets, CultureInfo.InvariantCulture, default, out DateTimeOffset time)
            ? TimeZoneInfo.CreateCustomTimeZone(name, time.Offset, name, name)
            : null;
}
