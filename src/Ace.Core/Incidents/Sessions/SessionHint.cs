using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Incidents;

/// <summary>Looks through a log's first records for ids that plainly tie several different messages together.</summary>
internal sealed partial class SessionHint
{
    private const int RecordsRead = 1000;
    private const int LeastSessions = 20;
    private const int LeastSteps = 3;

    // For each value that -Session could take: its ids, and the messages of each.
    private readonly Dictionary<string, Dictionary<string, HashSet<ulong>>> _candidates = [];
    private int _records;

    /// <summary>A value for -Session, or null.</summary>
    public string? Suggestion =>
        _candidates
            .Select(candidate =>
                (candidate.Key, Sessions: candidate.Value.Values.Where(steps => steps.Count >= LeastSteps).ToArray())
            )
            .Where(candidate =>
                candidate.Sessions.Length >= LeastSessions
                && 4 * candidate.Sessions.Sum(steps => steps.Count) >= _records
            )
            .OrderByDescending(candidate => candidate.Sessions.Length)
            .Select(candidate => candidate.Key)
            .FirstOrDefault();

    public void Add(LogEvent seen, MessageWatch message)
    {
        if (_records == RecordsRead)
        {
            return;
        }

        _records++;
        for (int position = 0; position < seen.Record.Width; position++)
        {
            string name = seen.Record.Layout.Names[position];
            if (NameOfSession().IsMatch(name) && !seen[position].IsMissing)
            {
                Note(name, seen[position].ToString(), message.Key);
            }
        }

        string text = MessageShape.PartThatCounts((seen.Record.Find(LogFields.Message) ?? seen.Text).Text).ToString();
        foreach (Match id in PrefixedId().Matches(text))
        {
            Note($@"{id.Groups["prefix"].Value}[\w-]+", id.Value, message.Key);
        }
    }

    private void Note(string candidate, string id, ulong message)
    {
        _candidates.TryAdd(candidate, []);
        _candidates[candidate].TryAdd(id, []);
        _candidates[candidate][id].Add(message);
    }

    [GeneratedRegex(
        @"^[\w.]*(session|request|trace|correlation|transaction|order|job|activity|operation)[_.]?id$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant
    )]
    private static partial Regex NameOfSession();

    [GeneratedRegex(
        @"\b(?<prefix>[A-Za-z]{2,20}(_?[Ii][Dd]=|[_=-]))(?=[\w-]{0,12}\d)[\w-]{4,}(?![.:]?\d)",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex PrefixedId();
}
