using Ace.Records;

namespace Ace.Logs;

/// <summary>A format in which a record is one line.</summary>
internal abstract class LineParser(ParserInput input) : LogParser(input)
{
    /// <summary>What <see cref="Parse"/> gives for a line that is in order but is not a record.</summary>
    protected const string NoRecord = "";

    private const int MaxDirectives = 32;

    private readonly List<string> _directives = [];

    /// <summary>The last directive of each kind, such as <c>#Fields</c>, in the order they came.</summary>
    public sealed override IReadOnlyList<string> Memory
    {
        get => _directives;
        set
        {
            _directives.Clear();
            _directives.AddRange(value.Where(line => line is ['#', ..]));
            foreach (string directive in _directives)
            {
                Parse(directive, new LogRecord(new()));
            }
        }
    }

    public sealed override bool IsAtRest => true;

    /// <summary>
    /// True where the line is the user's own text, and false where colour codes would get into names and values.
    /// </summary>
    protected virtual bool KeepsColours => false;

    public sealed override bool TryRead(LogRecord record)
    {
        while (Text.TryReadLine(out ReadOnlySpan<char> line, out long number))
        {
            record.Line = number;
            line = KeepsColours ? line : ColourCodes.Strip(line).TrimEnd();
            if (line.IsEmpty)
            {
                continue;
            }

            switch (Parse(line, record))
            {
                case null:
                    return true;
                case NoRecord:
                    Remember(line.TrimStart().ToString());
                    break;
                case var reason:
                    Context.Malformed(number, reason, line);
                    break;
            }
        }

        return false;
    }

    /// <summary>Fills the record and gives null, or says what is wrong with the line.</summary>
    protected abstract string? Parse(ReadOnlySpan<char> line, LogRecord record);

    private static string KindOf(string directive) => string.Concat(directive.Skip(1).TakeWhile(char.IsLetter));

    private void Remember(string directive)
    {
        _directives.RemoveAll(older => KindOf(older) == KindOf(directive));
        if (_directives.Count < MaxDirectives)
        {
            _directives.Add(directive);
        }
    }
}
