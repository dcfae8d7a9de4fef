namespace Ace.Detection;

/// <summary>A stream of verdicts on an input.</summary>
internal interface IJudge
{
    /// <summary>The verdict on each usable record, in input order. Records that cannot be used are reported.</summary>
    /// <param name="rule">
    /// What makes an anomaly, and which other verdicts may be shown. Unless <see cref="SearchRequest.OnJudgement"/> hears
    /// them all, the rest may come with no reason, or only be counted in <see cref="Unshown"/>.
    /// </param>
    IEnumerable<Judgement> Judge(TestOptions rule);

    /// <summary>Adds the reason to a verdict that was given without one, if that can still be done.</summary>
    Judgement Explain(in Judgement judgement, TestOptions rule);

    /// <summary>Records that are too few for a verdict still have scores that can be compared.</summary>
    bool RanksWhileWarmingUp { get; }

    /// <summary>The normal records whose verdicts were left out.</summary>
    long Unshown { get; }
}
