namespace Ace.Records;

/// <summary>The names of the fields that every text log's record has.</summary>
internal static class LogFields
{
    public const string Time = nameof(Time);
    public const string Level = nameof(Level);
    public const string Source = nameof(Source);

    /// <summary>The text after the header, with its continuation lines.</summary>
    public const string Body = nameof(Body);

    /// <summary>The record's whole text, where there is a <see cref="Body"/> too.</summary>
    public const string Message = nameof(Message);

    public static IReadOnlyList<string> All { get; } = [Time, Level, Source, Body, Message];
}
