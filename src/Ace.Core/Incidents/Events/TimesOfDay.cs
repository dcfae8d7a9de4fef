using System.Globalization;
using Ace.Records;

namespace Ace.Incidents;

/// <summary>Many tables and firewalls give the date in one field, and the time of day in another.</summary>
internal static class TimesOfDay
{
    private static readonly string[] s_names =
    [
        "time",
        "logtime",
        "eventtime",
        "localtime",
        "timeofday",
        "zeit",
        "uhrzeit",
        "heure",
        "hora",
    ];

    /// <summary>The field that may complete a date, or <see cref="FieldRoles.None"/>.</summary>
    public static int FieldIn(RecordLayout layout, FieldRoles roles) =>
        Enumerable
            .Range(0, layout.Width)
            .FirstOrDefault(position => s_names.Contains(roles.PlainNameAt(position)), FieldRoles.None);

    public static bool TryRead(in FieldValue value, out TimeSpan sinceMidnight)
    {
        TimeOnly time = default;
        bool isTime = value.Text.Contains(':') && TimeOnly.TryParse(value.Text, CultureInfo.InvariantCulture, out time);
        sinceMidnight = time.ToTimeSpan();
        return isTime;
    }
}
