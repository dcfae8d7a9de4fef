using System.Text;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Collects one event's fields, gives it a message, and makes a record of them.</summary>
internal sealed class EventFields
{
    /// <summary>A layout whose names are longer than this in all is not kept, for a file could hold thousands.</summary>
    private const int MaxKeptLayoutSize = 4096;

    private static readonly HashSet<string> s_takenNames = new(EventSystem.Names, StringComparer.OrdinalIgnoreCase);

    private readonly List<(string Name, FieldValue Value)> _data = [];
    private readonly List<string> _unnamedNames = [];
    private readonly RecordBuilder _builder = new();
    private readonly StringBuilder _message = new();
    private int _unnamedCount;
    private int _layoutSize;

    public EventSystem System { get; } = new();

    /// <summary>The text that Windows showed for the event. Only forwarded events carry it.</summary>
    public string? RenderedMessage { get; set; }

    public void Clear()
    {
        System.Clear();
        RenderedMessage = null;
        _data.Clear();
        _unnamedCount = 0;
        _layoutSize = 0;
    }

    public void AddData(string name, FieldValue value)
    {
        EvtxLimits.CheckDataFields(_data.Count + 1);
        _data.Add((name, value));
        _layoutSize += EvtxLimits.NodeSize + name.Length;
    }

    public void AddUnnamedData(FieldValue value)
    {
        if (_unnamedCount == _unnamedNames.Count)
        {
            _unnamedNames.Add($"Data{_unnamedCount + 1}");
        }

        AddData(_unnamedNames[_unnamedCount], value);
        _unnamedCount++;
    }

    public void WriteTo(LogRecord record, EvtxRecord stored)
    {
        System.Complete(stored);
        System[EventField.Message] = string.IsNullOrWhiteSpace(RenderedMessage) ? Summarise() : RenderedMessage;
        System[EventField.Body] = System[EventField.Message];

        RecordBuilder builder = _layoutSize <= MaxKeptLayoutSize ? _builder : new();
        builder.Clear();
        for (int i = 0; i < EventSystem.Names.Length; i++)
        {
            builder.Add(EventSystem.Names[i], System[(EventField)i]);
        }

        foreach ((string name, FieldValue value) in _data)
        {
            builder.Add(s_takenNames.Contains(name) ? builder.MemberName("Data", name) : name, value);
        }

        builder.WriteTo(record);
    }

    /// <summary>A name such as Data1 or param2 tells a reader nothing.</summary>
    private static bool IsNumbered(string name) =>
        name is [.., >= '0' and <= '9'] && name.AsSpan().TrimEnd("0123456789") is "Data" or "param";

    /// <summary>
    /// "Provider 7036: name=value; value", on one line. The real wording is in the provider's DLL, not the file.
    /// </summary>
    private string Summarise()
    {
        _message.Clear();
        _message.Append(System[EventField.Source].ToString()).Append(' ').Append(System[EventField.Id].ToString());
        string separator = ": ";
        foreach ((string name, FieldValue value) in _data)
        {
            ReadOnlySpan<char> text = BinXmlScalars.Spell(value).AsSpan().Trim();
            if (!text.IsEmpty && name != "Binary")
            {
                _message.Append(separator);
                if (!IsNumbered(name))
                {
                    _message.Append(name).Append('=');
                }

                _message.Append(text);
                separator = "; ";
            }
        }

        return OnOneLine(_message.ToString());
    }

    /// <summary>Makes one space of each run of line breaks, tabs and other control characters.</summary>
    private string OnOneLine(string text)
    {
        ReadOnlySpan<char> rest = text;
        _message.Clear();
        while (rest.IndexOfAnyInRange('\0', '\x1F') is >= 0 and int control)
        {
            _message.Append(rest[..control]).Append(' ');
            rest = rest[control..];
            int next = rest.IndexOfAnyExceptInRange('\0', ' ');
            rest = next < 0 ? [] : rest[next..];
        }

        return _message.Length == 0 ? text : _message.Append(rest).ToString();
    }
}
