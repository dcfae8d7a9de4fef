using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Logs;

/// <summary>How a column of a header is told from what follows it. Saved models hold these numbers.</summary>
internal enum ColumnShape
{
    /// <summary>A level's word.</summary>
    Level = 0,

    /// <summary>A level's initial.</summary>
    Initial = 1,

    /// <summary>Some words, and then a level.</summary>
    UpToLevel = 2,
    Bracketed = 3,

    /// <summary>Short text up to a mark such as a bar or a tab.</summary>
    Delimited = 4,

    /// <summary>A word with a digit in it, such as a process id.</summary>
    Number = 5,

    /// <summary>A word that has dots in it, or that a colon, a dash or a gap sets apart.</summary>
    Name = 6,

    /// <summary>Any word.</summary>
    Word = 7,
}

/// <summary>One column of the header of a text log.</summary>
/// <param name="Shape">How it is told from what follows.</param>
/// <param name="Delimiter">What ends a delimited one.</param>
internal readonly record struct HeaderColumn(ColumnShape Shape, char Delimiter = ' ')
{
    private const int MaxDelimitedLength = 120;
    private const int MaxCellsBeforeLevel = 8;

    public bool HoldsLevel => Shape is ColumnShape.Level or ColumnShape.Initial or ColumnShape.UpToLevel;

    /// <summary>Takes the column if it comes next, and moves past it.</summary>
    /// <param name="text">The record.</param>
    /// <param name="place">Where the columns before it ended.</param>
    /// <param name="name">The text in it that may name the record's source.</param>
    /// <param name="level">The level in it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryTake(ReadOnlySpan<char> text, ref int place, out Cell name, out Level level)
    {
        level = Level.None;
        name = Shape == ColumnShape.Delimited ? UpToDelimiter(text, place) : Cell.At(text, place);
        bool fits = Shape switch
        {
            ColumnShape.Level => TakeLevel(text, ref name, out level),
            ColumnShape.Initial => TakeInitial(text, ref name, out level),
            ColumnShape.UpToLevel => TakeUpToLevel(text, ref name, out level),
            ColumnShape.Bracketed => name.IsBracketed,
            ColumnShape.Delimited => name.After > place,
            ColumnShape.Number => !name.IsBracketed && name.In(text).ContainsAnyInRange('0', '9'),
            ColumnShape.Name => IsName(text, name),
            _ => !name.IsMissing,
        };
        place = fits ? name.After : place;
        return fits;
    }

    /// <summary>True if a colon, a dash or a gap follows the cell.</summary>
    public static bool IsSetApart(ReadOnlySpan<char> text, int after) =>
        text[after..]
            is [':', ' ' or '\n', ..]
                or [':']
                or [' ', ' ', ..]
                or [' ', '-' or ':' or '|' or '>', ' ', ..]
                or [' ', ':' or '-' or '=' or '>', ':' or '-' or '>', ' ', ..];

    /// <summary>True for a logger's name, such as Shop.Cart, and for a place in the code, such as main.go:86.</summary>
    public static bool IsDotted(ReadOnlySpan<char> word)
    {
        int dot = word.IndexOf('.');
        return dot > 0 && dot + 1 < word.Length && char.IsLetter(word[dot + 1]) && !word.ContainsAny('=', '@', ' ');
    }

    private static bool IsName(ReadOnlySpan<char> text, Cell cell)
    {
        ReadOnlySpan<char> word = cell.In(text);
        if (cell.IsBracketed || word.IsEmpty || !(char.IsLetter(word[0]) || word[0] == '_'))
        {
            return false;
        }

        ReadOnlySpan<char> rest = text[cell.After..];
        return IsSetApart(text, cell.After)
            || rest is ['[' or ']' or '\t', ..] or ['(', not ')', ..]
            || (IsDotted(word) && rest is not ['(', ..]);
    }

    /// <summary>Leaves in the cell what stood before the level, as in <c>app.ERROR</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakeLevel(ReadOnlySpan<char> text, ref Cell cell, out Level level)
    {
        level = cell.LevelIn(text);
        ReadOnlySpan<char> word = cell.In(text);
        if (level != Level.None)
        {
            cell = cell with { End = cell.Start + Math.Max(0, word.LastIndexOfAny(':', '.')) };
            return true;
        }

        // Python's default is ERROR:root:text, with no spaces.
        int mark = cell.IsBracketed ? -1 : word.IndexOfAny(':', ',', '/');
        level = mark > 0 ? Levels.OfWord(word[..mark]) : Level.None;
        cell = level == Level.None ? cell : new(cell.Start, cell.Start, cell.Start + mark, IsBracketed: false);
        return level != Level.None;
    }

    private static bool TakeInitial(ReadOnlySpan<char> text, ref Cell cell, out Level level)
    {
        ReadOnlySpan<char> word = cell.In(text);
        level = word is [_] or [_, '!'] or [_, '/', ..] ? Levels.OfLetter(word[0]) : Level.None;
        cell = cell with { End = cell.Start, After = word is [_, '/', ..] ? cell.Start + 2 : cell.After };
        return level != Level.None;
    }

    /// <summary>Leaves the last cell before the level. Java's own logger puts the level on the second line.</summary>
    private static bool TakeUpToLevel(ReadOnlySpan<char> text, ref Cell cell, out Level level)
    {
        Cell name = default;
        bool mayPassLineEnd = true;
        for (int count = 0; count <= MaxCellsBeforeLevel; count++)
        {
            if (cell.IsMissing && mayPassLineEnd && cell.After < text.Length)
            {
                mayPassLineEnd = false;
                count = MaxCellsBeforeLevel;
                cell = Cell.At(text, cell.After + 1);
            }

            level = cell.PlainLevelIn(text);
            if (level != Level.None)
            {
                cell = name with { After = cell.After };
                return true;
            }

            name = IsDotted(name.In(text)) || cell.IsBracketed ? name : cell;
            cell = Cell.At(text, cell.After);
        }

        level = Level.None;
        return false;
    }

    private Cell UpToDelimiter(ReadOnlySpan<char> text, int place)
    {
        int opening = IndexOfDelimiter(text, place);
        bool followsDelimiter = opening >= 0 && text[place..opening].Trim(" ])").IsEmpty;
        int closing = followsDelimiter ? IndexOfDelimiter(text, opening + 1) : -1;
        return closing < 0 ? default : Cell.Trimmed(text, opening + 1, closing, after: closing);
    }

    private int IndexOfDelimiter(ReadOnlySpan<char> text, int from)
    {
        int limit = Math.Min(text.Length, from + MaxDelimitedLength);
        for (int i = from; i < limit && text[i] != '\n'; i++)
        {
            // A dash parts columns only between spaces.
            if (text[i] == Delimiter && (Delimiter != '-' || (i > 0 && text[(i - 1)..] is [' ', _, ' ', ..])))
            {
                return i;
            }
        }

        return -1;
    }
}
