using System.Globalization;

namespace Ace.Records;

/// <summary>The names of earlier values in a shingle: <c>Ms[-1]</c> is the <c>Ms</c> of the record before.</summary>
internal static class Lags
{
    public static string Name(string field, int lag) =>
        lag == 0 ? field : string.Create(CultureInfo.InvariantCulture, $"{field}[-{lag}]");

    public static bool IsLagged(string name)
    {
        int open = name.EndsWith(']') ? name.LastIndexOf("[-", StringComparison.Ordinal) : -1;
        return open >= 0
            && int.TryParse(name.AsSpan()[(open + 2)..^1], NumberStyles.None, CultureInfo.InvariantCulture, out _);
    }
}
