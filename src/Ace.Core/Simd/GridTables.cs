namespace Ace.Simd;

/// <summary>One field's part in a grid table: its cell is floor(column * Scale + Shift).</summary>
internal readonly record struct GridCut(int Column, float Scale, float Shift);

/// <summary>
/// The cuts of a grid's tables, laid out so that vector lanes can be either points or tables. Tables come in groups of
/// <see cref="Kernels.MaxLanes"/> with their cuts interleaved, and cuts of scale 0 pad each to its group's longest.
/// </summary>
internal sealed class GridTables
{
    private const int Group = Kernels.MaxLanes;

    private readonly int[] _groupStarts;

    public GridTables(IReadOnlyCollection<(GridCut[] Cuts, uint Salt)> tables)
    {
        (GridCut[] Cuts, uint Salt)[][] groups = [.. tables.OrderBy(table => table.Cuts.Length).Chunk(Group)];
        List<GridCut> cuts = [];
        List<int> starts = [0];
        foreach ((GridCut[] Cuts, uint Salt)[] group in groups)
        {
            int longest = group[^1].Cuts.Length;
            for (int cut = 0; cut < longest; cut++)
            {
                for (int table = 0; table < Group; table++)
                {
                    cuts.Add(table < group.Length ? group[table].Cuts.ElementAtOrDefault(cut) : default);
                }
            }

            starts.Add(cuts.Count);
        }

        Count = tables.Count;
        _groupStarts = [.. starts];
        Columns = [.. cuts.Select(cut => cut.Column)];
        Scales = [.. cuts.Select(cut => cut.Scale)];
        Shifts = [.. cuts.Select(cut => cut.Shift)];
        Salts =
        [
            .. groups.SelectMany(group => group.Select(table => table.Salt)),
            .. new uint[Kernels.PadToLanes(Count) - Count],
        ];
        ColumnCount = Columns.Max(column => (long)(uint)column) + 1;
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

    public IEnumerable<GridCut> Cuts(int table)
    {
        (int first, int end) = CutsOf(table);
        for (int cut = first; cut < end && Scales[cut] != 0; cut += Group)
        {
            yield return new(Columns[cut], Scales[cut], Shifts[cut]);
        }
    }
}
