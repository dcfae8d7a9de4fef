using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// Each table is a randomly shifted grid over a few random fields, after Sathe and Aggarwal's RS-Hash. Half of the
/// tables see numbers in spreads from the median, and half see a logarithm of that, which tames heavy tails.
/// A grid has no edge, so a value far out of range lands in an empty cell.
/// </summary>
internal sealed class GridHasher : PointHasher, IRowHasher
{
    private const int RowsPerRange = 256;
    private const int MaxCuts = 16;

    // A table has about this many cells across its fields' ranges.
    private const double CellBudget = 250;

    private static readonly Section s_section = new("GRID", Version: 1);
    private readonly NumberScale?[] _scales;
    private readonly RowScales _rowScales;
    private readonly bool[] _isText;
    private readonly GridTables _tables;

    /// <param name="schema">The fields.</param>
    /// <param name="rows">Encoded records that set the scales and the cell widths.</param>
    /// <param name="options">The size and seed.</param>
    /// <param name="groups">
    /// The rows again by group, if there are groups. Cells as wide as all groups together would hide each one's shape.
    /// </param>
    public GridHasher(Schema schema, double[][] rows, DetectorOptions options, double[][][] groups)
        : base(options)
    {
        groups = [.. groups.Where(group => group.Length >= FieldClues.MinValues)];
        _scales = Cores.Map(schema.Columns.Length, rows.Length, column =>
            schema.Columns[column].IsNumeric ? NumberScale.Fit(ColumnOf(rows, column)) : default(NumberScale?)
        );
        _rowScales = new(_scales);
        _isText = Array.ConvertAll(schema.Columns, field => field.IsFreeText);
        var tables = new GridTable[TableCount];
        SeededRandom random = new(options.Seed);
        FieldDeck deck = new(Width, random);
        for (int table = 0; table < TableCount; table++)
        {
            // One width from each equal slice of the range: the same spread of widths as free draws, with less luck.
            double cellWidth = double.Lerp(0.1, 0.9, (table + random.NextDouble()) / TableCount);
            double fields = PortableMath.Log(CellBudget) / PortableMath.Log(Math.Max(2, 1 / cellWidth));
            int[] columns = deck.Deal((int)Math.Round(1 + (fields * (1 + random.NextDouble()) / 2)));
            double[][] source = groups.Length == 0 ? rows : groups[random.Next(groups.Length)];
            double[][] sample = DrawRows(source, random);
            bool isCompressed = table % 2 == 1;
            GridCut[] cuts = Array.ConvertAll(columns, column =>
                NewCut(column, sample, cellWidth, isCompressed, random)
            );
            tables[table] = new(cuts, (uint)random.NextBits());
        }

        _tables = new(tables);
        FieldReach = MeasureReach();
    }

    public GridHasher(Schema schema, ModelReader reader, DetectorOptions options)
        : base(options)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _scales = Array.ConvertAll(schema.Columns, field => ReadScale(reader, field));
        _rowScales = new(_scales);
        _isText = Array.ConvertAll(schema.Columns, field => field.IsFreeText);
        var tables = new GridTable[TableCount];
        for (int table = 0; table < TableCount; table++)
        {
            GridCut[] cuts = ReadCuts(reader);
            uint salt = (uint)reader.Integer(0, uint.MaxValue);
            tables[table] = new(cuts, salt);
        }

        _tables = new(tables);
        FieldReach = MeasureReach();
    }

    public override int Width => _scales.Length;

    public override double FieldReach { get; }

    public override long SizeInBytes => (32L * Width) + _tables.SizeInBytes;

    /// <summary>Each numeric column's scale; null for the others, which hold codes.</summary>
    public NumberScale?[] Scales => _scales;

    protected override int DerivedWidth => Width;

    public int[] ColumnsOf(int table) => Array.ConvertAll(_tables.Cuts(table), cut => cut.Column % Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Append(LogRecord record, PointBlock block)
    {
        _rowScales.Place(block.Row, block.Values.AsSpan(block.Count), block.Stride);
        block.Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double> rows, int width, int[] positions, PointBlock block)
    {
        block.Count = rows.Length / width;
        CacheLines.Prefetch(rows);
        Span<double> values = stackalloc double[block.Stride];
        for (int column = 0; column < positions.Length; column++)
        {
            int point = 0;
            for (int cell = positions[column]; cell < rows.Length; cell += width)
            {
                values[point++] = rows[cell];
            }

            NumberScale scale = _scales[column]!.Value;
            Columns.Standardize(
                values,
                scale.Median,
                scale.Spread,
                NumberScale.Limit,
                PointBlock.Missing,
                block.PaddedColumn(column)
            );
        }
    }

    /// <summary>The points of some rows, column by column.</summary>
    public float[][] Place(double[][] rows)
    {
        float[] values = new float[Width * rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            _rowScales.Place(rows[row], values.AsSpan(row), rows.Length);
        }

        float[][] columns = new float[Width][];
        for (int column = 0; column < Width; column++)
        {
            columns[column] = values.AsSpan(column * rows.Length, rows.Length).ToArray();
        }

        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Hash(PointBlock block, Kernels kernels)
    {
        for (int column = 0; column < Width; column++)
        {
            Columns.Compress(block.PaddedColumn(column), block.PaddedColumn(Width + column));
        }

        kernels.HashCells(_tables, Bits, block.Values, block.Stride, block.Count, block.Buckets);
    }

    public override void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        WriteIdentity(writer);
    }

    // The cuts themselves and not their seed, so that a later release may draw them differently.
    public override void WriteIdentity(ModelWriter writer)
    {
        foreach (NumberScale scale in _scales.OfType<NumberScale>())
        {
            writer.Real(scale.Median);
            writer.Real(scale.Spread);
            writer.Real(scale.Step);
        }

        for (int table = 0; table < TableCount; table++)
        {
            writer.List(_tables.Cuts(table), cut =>
            {
                writer.Integer(cut.Column);
                writer.Floats([cut.Scale, cut.Shift]);
            });
            writer.Integer(_tables.Salts[table]);
        }
    }

    private static double[][] DrawRows(double[][] rows, SeededRandom random)
    {
        if (rows.Length <= RowsPerRange)
        {
            return rows;
        }

        double[][] drawn = new double[RowsPerRange][];
        for (int i = 0; i < drawn.Length; i++)
        {
            drawn[i] = rows[random.Next(rows.Length)];
        }

        return drawn;
    }

    private static double[] ColumnOf(double[][] rows, int column)
    {
        double[] values = new double[rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            values[row] = rows[row][column];
        }

        return values;
    }

    private static NumberScale? ReadScale(ModelReader reader, Field field) =>
        field.IsNumeric
            ? new NumberScale(reader.Real(), reader.Real(0), reader.Real(0, double.PositiveInfinity))
            : null;

    private GridCut ReadCut(ModelReader reader)
    {
        int column = reader.Int(0, (2 * Width) - 1);
        float scale = reader.Floats(1)[0];
        float shift = reader.Floats(1)[0];
        return new(column, scale, shift);
    }

    private GridCut[] ReadCuts(ModelReader reader)
    {
        GridCut[] cuts = [.. reader.List(() => ReadCut(reader), MaxCuts)];
        ModelReader.Require(cuts.Length > 0 && Array.TrueForAll(cuts, cut => cut.Scale > 0));
        return cuts;
    }

    private double MeasureReach()
    {
        int[] uses = new int[Width];
        int most = 0;
        for (int table = 0; table < TableCount; table++)
        {
            foreach (int column in ColumnsOf(table))
            {
                uses[column]++;
                most = Math.Max(most, uses[column]);
            }
        }

        return most / (double)TableCount;
    }

    private GridCut NewCut(int column, double[][] sample, double cellWidth, bool isCompressed, SeededRandom random)
    {
        if (_scales[column] is null)
        {
            // The coarse view of text is its first words, so a new kind of line ranks above a new variant of a known
            // kind.
            bool isCoarseText = isCompressed && _isText[column];
            float codeScale = isCoarseText ? 1f / (1 << (Field.CodeBits - TextTemplates.HeadBits)) : 1;
            return new(column, codeScale, 0);
        }

        double range = RangeOf(column, sample, isCompressed);
        float scale = (float)(1 / (cellWidth * Math.Max(range, 1e-6)));
        float shift = (float)random.NextDouble();
        return new(isCompressed ? Width + column : column, scale, shift);
    }

    private double RangeOf(int column, double[][] sample, bool isCompressed)
    {
        float low = float.MaxValue;
        float high = float.MinValue;
        foreach (double[] row in sample)
        {
            float value = _rowScales.Place(column, row[column]);
            if (value != PointBlock.Missing)
            {
                low = Math.Min(low, value);
                high = Math.Max(high, value);
            }
        }

        if (high <= low)
        {
            return 1;
        }

        return isCompressed ? PortableMath.Compress(high) - PortableMath.Compress(low) : high - low;
    }

    /// <summary>Deals fields from a shuffled deck, so that all get the same share of the tables.</summary>
    private sealed class FieldDeck(int width, SeededRandom random)
    {
        private readonly int[] _cards = [.. Enumerable.Range(0, width)];
        private int _left;

        public int[] Deal(int count)
        {
            List<int> hand = [];
            while (hand.Count < Math.Min(count, _cards.Length))
            {
                if (_left == 0)
                {
                    random.Shuffle<int>(_cards);
                    _left = _cards.Length;
                }

                _left--;
                int card = _cards[_left];
                if (!hand.Contains(card))
                {
                    hand.Add(card);
                }
            }

            return [.. hand];
        }
    }
}
