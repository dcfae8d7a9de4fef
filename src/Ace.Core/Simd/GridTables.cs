namespace Ace.Simd;

/// <summary>One field's part in a grid table: its cell is floor(column * Scale + Shift).</summary>
internal readonly record struct GridCut(int Column, float Scale, float Shift);

/// <summary>The cuts and salt of each table of a grid, laid end to end for the kernels.</summary>
internal sealed class GridTables
{
    private readonly GridCut[] _cuts;
    private readonly int[] _starts;
    private readonly uint[] _salts;

    public GridTables(IReadOnlyList<(GridCut[] Cuts, uint Salt)> tables)
    {
        _cuts = [.. tables.SelectMany(table => table.Cuts)];
        _salts = [.. tables.Select(table => table.Salt)];
        _starts = new int[tables.Count + 1];
        for (int table = 0; table < tables.Count; table++)
        {
            _starts[table + 1] = _starts[table] + tables[table].Cuts.Length;
        }

        ColumnCount = _cuts.Max(cut => (long)(uint)cut.Column) + 1;
    }

    public int Count => _salts.Length;

    /// <summary>No cut reads a column from here on.</summary>
    public long ColumnCount { get; }

    public long SizeInBytes => (12L * _cuts.Length) + (8L * Count);

    public ReadOnlySpan<GridCut> CutsOf(int table) => new(_cuts, _starts[table], _starts[table + 1] - _starts[table]);

    public uint SaltOf(int table) => _salts[table];
}
