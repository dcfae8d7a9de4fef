using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Turns one JSON value into a record with fields such as <c>http.status</c> and <c>items[0].id</c>.</summary>
internal sealed partial class JsonFlattener(ColumnSet columns)
{
    private const int MaxNameLength = 1024;

    private static readonly JsonDocumentOptions s_options = new()
    {
        MaxDepth = LogLimits.JsonDepth,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly RecordBuilder _builder = new();
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private bool _isJournal;

    /// <summary>Fills the record and gives null, or says what is wrong with the text.</summary>
    public string? Flatten(ReadOnlySpan<char> json, LogRecord record, bool isMended = false)
    {
        _builder.Clear();
        _bytes.ResetWrittenCount();
        Encoding.UTF8.GetBytes(json, _bytes);
        try
        {
            using JsonDocument document = JsonDocument.Parse(_bytes.WrittenMemory, s_options);
            JsonElement root = document.RootElement;
            _isJournal = root.ValueKind == JsonValueKind.Object && root.TryGetProperty("__CURSOR"u8, out _);
            Add(root.ValueKind is JsonValueKind.Object or JsonValueKind.Array ? "" : RecordLayout.BareName, root);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException && !isMended)
        {
            return Flatten(Mended(json), record, isMended: true);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // The library's own position counts from the start of this one record, which would mislead.
            return $"It is not valid JSON: {Wording.Printable(fault.Message.Split(" LineNumber:")[0], 160)}";
        }
        catch (LogException limit)
        {
            return limit.Message;
        }

        _builder.WriteTo(record);
        return null;
    }

    private static string Mended(ReadOnlySpan<char> json)
    {
        string withNulls = BareNaN()
            .Replace(json.ToString(), match => match.ValueSpan[0] == '"' ? match.Value : "null");
        return HalfSurrogate().Replace(withNulls, match => match.Groups["half"].Success ? @"\uFFFD" : match.Value);
    }

    // A logger that trims a message may cut an emoji in two. Whole pairs and other escapes are matched only to be
    // passed over.
    [GeneratedRegex(
        @"\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}|(?<half>\\ud[89a-f][0-9a-f]{2})|\\.",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex HalfSurrogate();

    // Python writes these for numbers that JSON lacks. Strings are matched only to be passed over.
    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|NaN|-?Infinity")]
    private static partial Regex BareNaN();

    private void Add(string name, JsonElement value)
    {
        if (_builder.Count >= LogLimits.Columns || name.Length > MaxNameLength)
        {
            throw new LogException(
                LogFault.LimitExceeded,
                $"The record passes the limit of {Wording.Count(LogLimits.Columns)} values or of "
                    + $"{Wording.Count(MaxNameLength)} characters in a name."
            );
        }

        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (JsonProperty property in value.EnumerateObject())
                {
                    Add(_builder.MemberName(name, property.Name), property.Value);
                }

                break;
            case JsonValueKind.Array:
                AddItems(name, value);
                break;
            default:
                _builder.Add(name, Scalar(name, value));
                break;
        }
    }

    private void AddItems(string name, JsonElement array)
    {
        JsonElement[] items = [.. array.EnumerateArray()];
        bool isNumbers =
            items.Any(item => item.ValueKind == JsonValueKind.Number)
            && items.All(item => item.ValueKind is JsonValueKind.Number or JsonValueKind.Null);
        if (_isJournal && isNumbers && items.All(IsByte))
        {
            // The journal writes text with control characters in it as its bytes.
            _builder.Add(name, Encoding.UTF8.GetString([.. items.Select(item => item.GetByte())]));
        }
        else if (isNumbers || items.Any(item => item.ValueKind is JsonValueKind.Object or JsonValueKind.Array))
        {
            for (int i = 0; i < items.Length; i++)
            {
                Add(_builder.ElementName(name, i), items[i]);
            }
        }
        else
        {
            IEnumerable<JsonElement> members = items.Where(item => item.ValueKind != JsonValueKind.Null);
            FieldValue set = FieldValue.Set([.. members.Select(item => item.ToString())]);
            _builder.Add(name.Length == 0 ? RecordLayout.BareName : name, set);
        }
    }

    private static bool IsByte(JsonElement item) => item.ValueKind == JsonValueKind.Number && item.TryGetByte(out _);

    private FieldValue Scalar(string name, JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => default(FieldValue),
            JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
            JsonValueKind.Number => FromNumber(name, value),
            _ => FromString(name, value.GetString()!),
        };

    private FieldValue FromNumber(string name, JsonElement value)
    {
        // An id of 19 digits would lose its last ones.
        bool fitsDouble =
            value.TryGetDouble(out double number)
            && double.IsFinite(number)
            && (Math.Abs(number) < 1e15 || !NumberParser.IsCode(value.GetRawText()));
        return fitsDouble ? columns[name].Read(number) : value.GetRawText();
    }

    private FieldValue FromString(string name, string text)
    {
        if (
            long.TryParse(EpochIn(name, text), out long count)
            && TimeParser.TryFromEpoch(count, out DateTimeOffset time)
        )
        {
            return time;
        }

        return columns[name].Read(text);
    }

    /// <summary>The journal counts microseconds, and Windows PowerShell writes /Date(milliseconds)/.</summary>
    private ReadOnlySpan<char> EpochIn(string name, string text)
    {
        if (_isJournal && name.EndsWith("_REALTIME_TIMESTAMP", StringComparison.Ordinal))
        {
            return text;
        }

        bool isDate =
            text.StartsWith("/Date(", StringComparison.Ordinal) && text.EndsWith(")/", StringComparison.Ordinal);
        return isDate ? text.AsSpan()["/Date(".Length..^")/".Length] : [];
    }
}
