using System.Runtime.CompilerServices;

namespace Ace.Records;

/// <summary>How bad a record says that it is.</summary>
internal enum Level
{
    None,
    Trace,
    Debug,
    Information,
    Warning,
    Error,
    Critical,
}

/// <summary>The words and numbers that loggers write for levels.</summary>
internal static class Levels
{
    private const int LongestWord = 13;

    private static readonly string?[] s_names = [null, .. Enum.GetNames<Level>().Skip(1)];

    public static string? NameOf(Level level) => s_names[(int)level];

    /// <summary>A level's word in any letter case, or <see cref="Level.None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Level OfWord(ReadOnlySpan<char> word) =>
        word switch
        {
            "INFO" or "Info" or "info" or "Information" => Level.Information,
            "DEBUG" or "Debug" or "debug" => Level.Debug,
            [] or [< 'A', ..] => Level.None,
            _ => OfAnyWord(word),
        };

    /// <summary>A level's initial, as Android, klog and many others write it.</summary>
    public static Level OfLetter(char letter) =>
        letter switch
        {
            'T' or 'V' => Level.Trace,
            'D' => Level.Debug,
            'I' or 'N' => Level.Information,
            'W' => Level.Warning,
            'E' => Level.Error,
            'F' or 'C' => Level.Critical,
            _ => Level.None,
        };

    /// <summary>A word or an initial, from a place that is known to hold the level.</summary>
    public static Level Of(ReadOnlySpan<char> text) =>
        text is [var letter] ? OfLetter(char.ToUpperInvariant(letter)) : OfWord(text.TrimEnd("0123456789"));

    /// <summary>Syslog's severity, from 0 for an emergency to 7.</summary>
    public static Level OfSeverity(int severity) =>
        severity switch
        {
            >= 0 and <= 2 => Level.Critical,
            3 => Level.Error,
            4 => Level.Warning,
            5 or 6 => Level.Information,
            7 => Level.Debug,
            _ => Level.None,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Level OfAnyWord(ReadOnlySpan<char> word)
    {
        if (word.Length is < 3 or > LongestWord)
        {
            return OfEasternWord(word);
        }

        Span<char> capitals = stackalloc char[LongestWord];
        for (int i = 0; i < word.Length; i++)
        {
            capitals[i] = char.IsAsciiLetterLower(word[i]) ? (char)(word[i] - ('a' - 'A')) : word[i];
        }

        return capitals[..word.Length] switch
        {
            "TRACE" or "TRC" or "TRCE" or "TRAC" or "TRA" or "FINER" or "FINEST" or "SILLY" => Level.Trace,
            "VERBOSE" or "VRB" or "VERB" => Level.Trace,
            "DEBUG" or "DBG" or "DBUG" or "DEBU" or "DEB" or "FINE" or "CONFIG" => Level.Debug,
            "INFO" or "INF" or "INFORMATION" or "INFORMATIONAL" or "NOTICE" or "NOTE" or "NOTI" => Level.Information,
            "LOG" or "SUCCESS" or "INFOS" => Level.Information,
            "WARN" or "WARNING" or "WRN" or "WAR" or "WARNUNG" or "AVERTISSEMENT" or "ADVERTENCIA" => Level.Warning,
            "ERROR" or "ERR" or "ERRO" or "EROR" or "SEVERE" or "FAIL" or "FAILURE" => Level.Error,
            "FEHLER" or "SCHWERWIEGEND" or "ERREUR" or "GRAVE" or "ERRORE" => Level.Error,
            "FATAL" or "FTL" or "FATA" or "FAT" or "CRITICAL" or "CRIT" or "CRT" or "CRI" => Level.Critical,
            "ALERT" or "EMERG" or "EMERGENCY" or "PANIC" => Level.Critical,
            _ => Level.None,
        };
    }

    /// <summary>What Java writes in Chinese, Japanese and Korean.</summary>
    private static Level OfEasternWord(ReadOnlySpan<char> word) =>
        word switch
        {
            "信息" or "資訊" or "情報" or "정보" => Level.Information,
            "警告" or "경고" => Level.Warning,
            "严重" or "嚴重" or "重大" or "심각" => Level.Error,
            _ => Level.None,
        };
}
