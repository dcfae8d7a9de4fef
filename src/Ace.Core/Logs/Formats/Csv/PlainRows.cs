using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ace.Logs;

/// <summary>
/// The short way through a table. A plain row is one line with a cell for each column, in which quotes do nothing but wrap
/// whole cells. One look at every 32 characters finds its end and its cells. <see cref="CsvCells"/> reads all other rows.
/// </summary>
internal sealed class PlainRows(char delimiter, int columns)
{
    private const int Step = 32;
    private const int NotPlain = -1;

    // A step's delimiters are noted before they are counted.
    private readonly int[] _ends = new int[columns + Step];

    /// <summary>Where each cell of the last row ends. A quoted cell includes its quotes.</summary>
    public ReadOnlySpan<int> Ends => _ends.AsSpan(0, columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StartOf(int cell) => cell == 0 ? 0 : _ends[cell - 1] + 1;

    /// <summary>
    /// The length of the row that starts the text, without its line end. Negative if it is not plain, and for a row so
    /// near the text's end that a whole step is not there.
    /// </summary>
    /// <param name="text">The row, and whatever follows it.</param>
    /// <param name="findsCells">Fills <see cref="Ends"/>. Otherwise the cells are only counted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Scan(ReadOnlySpan<char> text, bool findsCells)
    {
        int[] ends = _ends;
        int found = 0;

        // What the last character of a step hands on, in the lowest bit or in all of them.
        uint followsDelimiter = 1;
        uint followsClosing = 0;
        uint startsQuoted = 0;
        for (int start = 0; start + Step <= text.Length && found < columns; start += Step)
        {
            Characters step = new(text.Slice(start, Step));

            // Zeros may be a hole in the file, which only the general way knows how to pass.
            uint stops = step.Where('\n') | step.Where('\0');
            uint firstStop = stops & (0 - stops);
            uint inRow = firstStop - 1;
            uint delimiters = step.Where(delimiter) & inRow;
            uint quotes = step.Where('"') & inRow;
            if ((quotes | startsQuoted | followsClosing) != 0)
            {
                uint quoted = RunningParity(quotes) ^ startsQuoted;
                uint closing = quotes & ~quoted;
                delimiters &= ~quoted;
                uint openedInCell = quotes & quoted & ~((delimiters << 1) | followsDelimiter);
                uint goesOnAfterClosing = ((closing << 1) | followsClosing) & ~(delimiters | firstStop);
                if ((openedInCell | goesOnAfterClosing | (quoted & firstStop)) != 0)
                {
                    return NotPlain;
                }

                followsClosing = closing >> (Step - 1);
                startsQuoted = (uint)((int)quoted >> (Step - 1));
            }

            followsDelimiter = delimiters >> (Step - 1);
            int next = found;
            found += BitOperations.PopCount(delimiters);
            for (; findsCells && delimiters != 0; delimiters &= delimiters - 1)
            {
                ends[next++] = start + BitOperations.TrailingZeroCount(delimiters);
            }

            if (firstStop != 0)
            {
                int length = start + BitOperations.TrailingZeroCount(firstStop);
                ends[found] = length;
                return found == columns - 1 && text[length] == '\n' ? length : NotPlain;
            }
        }

        return NotPlain;
    }

    /// <summary>Each bit is set if an odd number of bits are, up to and including it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint RunningParity(uint bits)
    {
        bits ^= bits << 1;
        bits ^= bits << 2;
        bits ^= bits << 4;
        bits ^= bits << 8;
        return bits ^ (bits << 16);
    }

    /// <summary>A step's characters as bytes. All beyond Latin-1 become 255, which is none that a table looks for.</summary>
    private readonly struct Characters
    {
        private readonly Vector128<byte> _low;
        private readonly Vector128<byte> _high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Characters(ReadOnlySpan<char> step)
        {
            ReadOnlySpan<Vector128<ushort>> parts = MemoryMarshal.Cast<char, Vector128<ushort>>(step);
            var most = Vector128.Create((ushort)byte.MaxValue);
            _low = Vector128.Narrow(Vector128.Min(parts[0], most), Vector128.Min(parts[1], most));
            _high = Vector128.Narrow(Vector128.Min(parts[2], most), Vector128.Min(parts[3], most));
        }

        /// <summary>A bit for each place that has this ASCII character.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint Where(char wanted)
        {
            var repeated = Vector128.Create((byte)wanted);
            return Vector128.Equals(_low, repeated).ExtractMostSignificantBits()
                | (Vector128.Equals(_high, repeated).ExtractMostSignificantBits() << 16);
        }
    }
}
