namespace Ace.Simd;

/// <summary>One field's part in a grid table: its cell is floor(column * Scale + Shift).</summary>
internal readonly record struct GridCut(int Column, float Scale, float Shift);

internal sealed record GridTable(GridCut[] Cuts, uint Salt);

/// <summary>
/// The cuts of a grid's tables, laid out so that vector lanes can be either points or tables. Tables come in groups of
/// <see cref="Kernels.MaxLanes"/> with their cuts interleaved, and cuts of scale 0 pad each to its group's longest.
/// </summary>
internal sealed class GridTables
{
    private const int Group = Kernels.MaxLanes;

    private readonly int[] _groupStarts;

    public GridTables(IEnumerable<GridTable> tables)
    {
        GridTable[] sorted = [.. tables.OrderBy(table => table.Cuts.Length)];
        Count = sorted.Length;
        Salts = new uint[Kernels.PadToLanes(Count)];
        _groupStarts = new int[(Salts.Length / Group) + 1];
        for (int group = 1; group < _groupStarts.Length; group++)
        {
            int longest = sorted[Math.Min(group * Group, Count) - 1].Cuts.Length;
            _groupStarts[group] = _groupStarts[group - 1] + (longest * Group);
        }

        Columns = new int[_groupStarts[^1]];
        Scales = new float[Columns.Length];
        Shifts = new float[Columns.Length];
        for (int table = 0; table < Count; table++)
        {
            Salts[table] = sorted[table].Salt;
            int place = CutsOf(table).First;
            foreach (GridCut cut in sorted[table].Cuts)
            {
                Columns[place] = cut.Column;
                Scales[place] = cut.Scale;
                Shifts[place] = cut.Shift;
                ColumnCount = Math.Max(ColumnCount, (uint)cut.Column + 1L);
                place += Group;
            }
        }
    }

    public int Count { get; }

    public int[] Columns { get; }

    public float[] Scales { get; }

    public float[] Shifts { get; }

    public uint[] Salts { get; }

    /// <summary>No cut reads a column from here on.</summary>
    public long ColumnCount { get; }

    public long SizeInBytes => (12L * Columns.Length) + (4L * Salts.Length);

    /// <summary>A table's cuts are at First, First + <see cref="Kernels.MaxLanes"/> and so on, up to End.</summary>
    public (int First, int End) CutsOf(int table) =>
        (_groupStarts[table / Group] + (table % Group), _groupStarts[(table / Group) + 1]);

    public GridCut[] Cuts(int table)
    {
        List<GridCut> cuts = [];
        (int first, int end) = CutsOf(table);
        for (int cut = first; cut < end && Scales[cut] != 0; cut += Group)
        {
            cuts.Add(new(Columns[cut], Scales[cut], Shifts[cut]));
        }

        return cuts.ToArray();
    }
}
