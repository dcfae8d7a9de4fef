namespace Ace.Logs;

/// <summary>How one delimited file is laid out, as its first rows show.</summary>
/// <param name="Delimiter">What is between cells.</param>
/// <param name="Names">The columns.</param>
/// <param name="Header">The header row as written, or null if there is none.</param>
/// <param name="FirstLine">The line on which records start. Titles and the header are above it.</param>
/// <param name="MinCells">A row with fewer cells is malformed.</param>
internal sealed record CsvDialect(char Delimiter, string[] Names, string? Header, long FirstLine, int MinCells)
{
    /// <summary>The share of rows that have the usual number of cells.</summary>
    public double Regularity { get; init; }

    /// <summary>Some column holds numbers or times, which prose with commas in it does not.</summary>
    public bool HasTypedColumn { get; init; }

    /// <summary>For Performance Monitor: what to add to its local times to get UTC.</summary>
    public TimeSpan? ToUtc { get; init; }

    /// <summary>The line of units under the header, if there is one. It is no record.</summary>
    public long? UnitsLine { get; init; }

    /// <summary>False for what typeperf prints as it ends, in any language.</summary>
    public bool MayBeRow(ReadOnlySpan<char> line) => ToUtc is null || line.ContainsAnyInRange('0', '9');
}
