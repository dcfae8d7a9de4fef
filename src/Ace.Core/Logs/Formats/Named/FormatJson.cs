using System.Text.Json;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// Reads a format's data file. <see cref="JsonSerializer"/> would take 100 ms to start, in every script that reads a text
/// log.
/// </summary>
internal static class FormatJson
{
    private static readonly JsonDocumentOptions s_lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <exception cref="JsonException">It is not JSON, or has a property or a value that is unknown.</exception>
    public static FormatFile Read(byte[] utf8)
    {
        using var document = JsonDocument.Parse(utf8, s_lenient);
        FormatFile file = new();
        foreach (Node property in new Node("", "", document.RootElement).Properties())
        {
            file = With(file, property);
        }

        return file;
    }

    private static FormatFile With(FormatFile file, Node property) =>
        property.Name.ToLowerInvariant() switch
        {
            "name" => file with { Name = property.TextOrNull() ?? "" },
            "description" => file with { Description = property.TextOrNull() },
            "base" => file with { Base = property.TextOrNull() },
            "contains" => file with { Contains = property.TextOrNull() },
            "pattern" => file with { Pattern = property.TextOrNull() },
            "start" => file with { Start = property.TextOrNull() },
            "continues" => file with { Continues = property.TextOrNull() },
            "heading" => file with { Heading = property.TextOrNull() },
            "timefield" => file with { TimeField = property.TextOrNull() },
            "dateorder" => file with
            {
                DateOrder = property.IsNull ? null : property.Choice<PartOrder>(property.Text()),
            },
            "extract" => file with { Extract = property.ToDictionary(field => field.Texts()) },
            "fields" => file with { Fields = property.ToDictionary(TypeIn) },
            "levels" => file with { Levels = property.Properties().ConvertAll(WordsIn) },
            "samples" => file with { Samples = [.. property.Items().Select(SampleIn)] },
            _ => throw property.Unknown(),
        };

    private static FieldType TypeIn(Node field) => field.Choice<FieldType>(field.Text());

    private static LevelWords WordsIn(Node level) => new(level.Choice<Level>(level.Name), level.Text());

    private static FormatSample SampleIn(Node item)
    {
        FormatSample sample = new([], []);
        foreach (Node property in item.Properties())
        {
            sample = property.Name.ToLowerInvariant() switch
            {
                "lines" => sample with { Lines = property.Texts() },
                "expect" => sample with { Expect = property.ToDictionary(field => field.TextOrNull()) },
                _ => throw property.Unknown(),
            };
        }

        return sample;
    }

    /// <summary>A value with its place, such as <c>fields.Status</c>, for the message if it is wrong.</summary>
    private sealed class Node(string path, string name, JsonElement value)
    {
        public string Name => name;

        public bool IsNull => value.ValueKind == JsonValueKind.Null;

        public string? TextOrNull() => IsNull ? null : Text();

        public string Text()
        {
            Require(JsonValueKind.String, "text in quotes");
            return Decoded(() => value.GetString()!);
        }

        public string[] Texts() => [.. Items().Select(item => item.Text())];

        public T Choice<T>(string word)
            where T : struct, Enum
        {
            // Parsing alone would also take numbers and lists.
            bool isWord = word.Length > 0 && char.IsLetter(word[0]) && !word.Contains(',');
            return isWord && Enum.TryParse(typeof(T), word, ignoreCase: true, out object? choice)
                ? (T)choice
                : throw Wrong($"must be {Wording.List(Enum.GetNames<T>(), "or")}, not '{word}'");
        }

        public List<Node> Items()
        {
            List<Node> items = [];
            if (!IsNull)
            {
                Require(JsonValueKind.Array, "a list in [ ]");
                foreach (JsonElement item in value.EnumerateArray())
                {
                    items.Add(new($"{path}[{items.Count}]", "", item));
                }
            }

            return items;
        }

        public List<Node> Properties()
        {
            List<Node> properties = [];
            HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
            if (!IsNull)
            {
                Require(JsonValueKind.Object, "an object in { }");
                foreach (JsonProperty property in value.EnumerateObject())
                {
                    string own = Decoded(() => property.Name);
                    properties.Add(new(path.Length == 0 ? own : $"{path}.{own}", own, property.Value));
                    if (!names.Add(own))
                    {
                        throw properties[^1].Wrong("is given twice");
                    }
                }
            }

            return properties;
        }

        public Dictionary<string, T> ToDictionary<T>(Func<Node, T> read)
        {
            Dictionary<string, T> values = new(StringComparer.OrdinalIgnoreCase);
            Properties().ForEach(property => values.Add(property.Name, read(property)));
            return values;
        }

        public JsonException Unknown() => Wrong("is no property of a format");

        private JsonException Wrong(string how) => new(path.Length == 0 ? $"It {how}." : $"\"{path}\" {how}.");

        private void Require(JsonValueKind kind, string expected)
        {
            if (value.ValueKind != kind)
            {
                throw Wrong($"must be {expected}");
            }
        }

        private string Decoded(Func<string> read)
        {
            try
            {
                return read();
            }
            catch (InvalidOperationException)
            {
                throw Wrong("has a \\u escape that is half of a character");
            }
        }
    }
}
