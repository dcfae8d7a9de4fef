using System.Buffers;
using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Logs;

/// <summary>What a record's header holds, besides its stamp.</summary>
internal readonly record struct Header(Level Level, Range Source, int BodyStart);

/// <summary>How the records of one text log start.</summary>
/// <param name="Place">Where the stamp is. Null if records have none, and start with their level.</param>
/// <param name="Columns">What comes between the stamp and the body.</param>
/// <param name="SourceColumn">
/// The column that names the source. A negative one counts the pieces before the stamp, from -1 for the first.
/// </param>
internal sealed record TextLayout(StampPlace? Place, HeaderColumn[] Columns, int? SourceColumn)
{
    private const int MaxColumns = 16;
    private const int MaxTagsBeforeLevel = 3;

    private static readonly SearchValues<char> s_separators = SearchValues.Create("-:|>=–—│»");

    /// <summary>The layout in a form that a model can keep.</summary>
    public string Recipe =>
        string.Join(
            ' ',
            [
                $"{(int?)Place?.Kind}",
                $"{Place?.CellsBefore + 1}",
                Place?.MayBeIndented == true ? "1" : "0",
                $"{SourceColumn + MaxColumns}",
                .. Columns.SelectMany(column => (string[])[$"{(int)column.Shape}", $"{(int)column.Delimiter}"]),
            ]
        );

    /// <summary>Null for anything but a <see cref="Recipe"/>.</summary>
    public static TextLayout? FromRecipe(string? recipe)
    {
        int?[] numbers = [.. (recipe ?? "").Split(' ').Select(NumberOrNull)];
        if (numbers is not [var kind, var cells, { } isIndented, var source, .. var columns] || columns.Length % 2 != 0)
        {
            return null;
        }

        return new(
            kind is null || cells is null ? null : new((StampKind)kind, cells.Value - 1, isIndented == 1),
            [.. columns.Chunk(2).Select(pair => new HeaderColumn((ColumnShape)(pair[0] ?? 0), (char)(pair[1] ?? 0)))],
            source - MaxColumns
        );

        static int? NumberOrNull(string text) => ushort.TryParse(text, out ushort number) ? number : null;
    }

    /// <summary>Where the line's stamp starts, 0 if it has a level in place of one, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FindStart(ReadOnlySpan<char> line, out Stamp stamp)
    {
        if (Place is not null)
        {
            return Place.Find(line, out stamp);
        }

        stamp = default;
        return StartsWithPlainLevel(line) ? 0 : -1;
    }

    /// <summary>True for <c>WARN text</c>, and for <c>12 [main] WARN text</c>.</summary>
    public static bool StartsWithPlainLevel(ReadOnlySpan<char> line)
    {
        if (line is not [> ' ', ..])
        {
            return false;
        }

        int place = 0;
        if (!new HeaderColumn(ColumnShape.Level).TryTake(line, ref place, out _, out _))
        {
            return Cell.At(line, 0).IsTagIn(line) && LevelAfterTags(line, 0) != Level.None;
        }

        return Cell.At(line, 0).PlainLevelIn(line) != Level.None || line[place..] is [':', ..];
    }

    /// <summary>The level among the pieces before a stamp. Ruby's logger gives only an initial there.</summary>
    public static Level LevelBefore(ReadOnlySpan<char> prefix)
    {
        for (var cell = Cell.At(prefix, 0); !cell.IsMissing; cell = Cell.At(prefix, cell.After))
        {
            Level level = cell.LevelIn(prefix);
            if (level != Level.None)
            {
                return level;
            }
        }

        return prefix.Trim("[ ,]|:") is [var initial] ? Levels.OfLetter(initial) : Level.None;
    }

    /// <summary>The piece before a stamp that a negative <see cref="SourceColumn"/> stands for.</summary>
    public static Cell CellBefore(ReadOnlySpan<char> prefix, int column)
    {
        var cell = Cell.At(prefix, 0);
        for (int i = -1; i > column; i--)
        {
            cell = Cell.At(prefix, cell.After);
        }

        return cell;
    }

    /// <param name="text">The record.</param>
    /// <param name="stampStart">Where its stamp starts.</param>
    /// <param name="stampEnd">Where its stamp ends.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Header Read(ReadOnlySpan<char> text, int stampStart, int stampEnd)
    {
        Level level = stampStart > 1 ? LevelBefore(text[..stampStart]) : Level.None;
        Cell source = SourceColumn < 0 ? CellBefore(text[..stampStart], SourceColumn.Value) : default;
        Level levelInOtherColumn = Level.None;
        Cell last = default;
        int place = stampEnd;
        for (int column = 0; column < Columns.Length; column++)
        {
            if (Columns[column].TryTake(text, ref place, out Cell name, out Level found))
            {
                last = name;
                level = found == Level.None ? level : found;
                source = column == SourceColumn ? name : source;
                bool mayHoldLevel = level == Level.None && levelInOtherColumn == Level.None;
                levelInOtherColumn = mayHoldLevel ? Levels.OfWord(name.In(text)) : levelInOtherColumn;
            }
        }

        // Many logs mark only their warnings and errors, or put words such as STEP in the level's column.
        level = level == Level.None ? LevelAfterTags(text, place) : level;
        level = level == Level.None ? levelInOtherColumn : level;

        int bodyStart = BodyStart(text, place);
        bool isLastTheMessage = bodyStart == text.Length && last.IsBracketed && last.In(text).Contains(' ');
        return new(level, WithoutLineNumber(text, source), isLastTheMessage ? OpeningOf(last, text) : bodyStart);
    }

    /// <summary>The level that comes next, or after a few tags, where another logger may have it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Level LevelAfterTags(ReadOnlySpan<char> text, int place)
    {
        for (int tags = 0; tags <= MaxTagsBeforeLevel; tags++)
        {
            var cell = Cell.At(text, place);
            Level level = cell.PlainLevelIn(text);
            if (level != Level.None || !cell.IsTagIn(text))
            {
                return level;
            }

            place = cell.After;
        }

        return Level.None;
    }

    private static int OpeningOf(Cell bracketed, ReadOnlySpan<char> text) =>
        text[..bracketed.Start].TrimEnd(' ').Length - 1;

    private static Range WithoutLineNumber(ReadOnlySpan<char> text, Cell source)
    {
        ReadOnlySpan<char> name = source.In(text);
        ReadOnlySpan<char> bare = name is [.., >= '0' and <= '9'] ? name.TrimEnd("0123456789") : name;
        return source.Start..(bare is [_, .., ':'] ? source.Start + bare.Length - 1 : source.End);
    }

    /// <summary>Passes the marks that end the header, but none that belong to the text, as in --force.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int BodyStart(ReadOnlySpan<char> text, int place)
    {
        while (place < text.Length && text[place] is ']' or ')' or '>' or '"' or ':' or ',' or ';' or '|')
        {
            place++;
        }

        // Nearly every body starts with a letter, after one space.
        return text[place..] is [' ', >= 'A' and <= 'z', ..]
            ? place + 1
            : SkipSeparator(text, SkipSeparator(text, SkipSpace(text, place)));
    }

    private static int SkipSeparator(ReadOnlySpan<char> text, int place)
    {
        int marks = text[place..].IndexOfAnyExcept(s_separators);
        marks = marks < 0 ? text.Length - place : marks;
        bool standsAlone = place + marks == text.Length || char.IsWhiteSpace(text[place + marks]);
        bool isSeparator = text.Slice(place, marks) is [_] or "--" or "::" or "->" or "=>" or ">>";
        return isSeparator && (standsAlone || text[place] == '|') ? SkipSpace(text, place + marks) : place;
    }

    private static int SkipSpace(ReadOnlySpan<char> text, int place) => text.Length - text[place..].TrimStart().Length;
}
