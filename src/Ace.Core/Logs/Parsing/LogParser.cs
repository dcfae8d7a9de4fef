using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>What a parser works with during one pass over one file.</summary>
internal sealed record ParserInput(TextCursor Text, ColumnSet Columns, ReadContext Context);

/// <summary>Reads one format. A line that is not in it is reported and passed over.</summary>
internal abstract class LogParser(ParserInput input)
{
    protected static readonly string TooManyColumns =
        $"The record has more than the limit of {Wording.Count(LogLimits.Columns)} values.";

    /// <summary>What a new parser must be given to go on from here.</summary>
    public virtual IReadOnlyList<string> Memory { get; set; } = [];

    /// <summary>A record's values are the same whether those before it were read or only counted.</summary>
    public virtual bool HasIndependentRecords => false;

    /// <summary>It has read nothing ahead and missed nothing, so the text's place and <see cref="Memory"/> say where it stands.</summary>
    public virtual bool IsAtRest => false;

    protected TextCursor Text { get; } = input.Text;

    protected ColumnSet Columns { get; } = input.Columns;

    protected ReadContext Context { get; } = input.Context;

    /// <summary>Passes over up to this many records, as far as the text at hand has a short way to, and gives their number.</summary>
    public virtual long Skip(long most) => 0;

    /// <summary>Fills the record and its line. False when there is no whole record left, or none yet.</summary>
    public abstract bool TryRead(LogRecord record);
}
