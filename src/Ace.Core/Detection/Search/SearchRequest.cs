using Ace.Records;

namespace Ace.Detection;

/// <summary>What a search returns, and whom it tells of things on the way.</summary>
/// <param name="Rule">What makes a record an anomaly.</param>
internal sealed record SearchRequest(TestOptions Rule = default)
{
    /// <summary>Return this many of the worst records, anomalies or not. Null returns all anomalies.</summary>
    public int? Top { get; init; }

    /// <summary>Hears the verdict on every usable record, in input order. Anomalies have their reasons.</summary>
    public Action<Judgement>? OnJudgement { get; init; }

    public Action<LogRecord, RecordException> OnFault { get; init; } = (_, fault) => throw fault;

    public Action<string> OnWarning { get; init; } = _ => { };

    /// <summary>Hears which fields were chosen.</summary>
    public Action<IReadOnlyList<Field>> OnFields { get; init; } = _ => { };

    /// <summary>The most memory for encoded records. An input that needs more is parsed again to be judged.</summary>
    public long KeptBytes { get; init; } = 128 << 20;

    /// <summary>
    /// The most threads that each read whole stretches of the input, and rate them. With 0, one reader hands out batches.
    /// </summary>
    public int Readers { get; init; } = Math.Min(Environment.ProcessorCount, 16);

    public CancellationToken Cancellation { get; init; }

    /// <summary>False once no record but an anomaly can be shown, which spares the others their second look.</summary>
    /// <param name="rule">Its <see cref="TestOptions.ExplainIf"/> says what the search may yet keep.</param>
    public bool MayShowNormal(in TestOptions rule)
    {
        RawScore highest = new(Score: double.MaxValue, Surprise: double.MaxValue, Estimate: 0);
        return OnJudgement is not null
            || (rule.Alpha ?? rule.Sigma) is not null
            || rule.ExplainIf?.Invoke(highest) != false;
    }
}
