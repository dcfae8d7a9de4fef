using Ace.Bench.Data;
using Ace.Logs;
using Ace.Records;
using static Ace.Tests.EvtxFile;
using static Ace.Tests.EvtxXml;

namespace Ace.Tests;

public sealed partial class EvtxTests : IDisposable
{
    internal const int FixedFields = 23;

    private static readonly Tag s_userData = Element(
        "UserData",
        Element("Cleared", Element("Who", Text("ann")), Element("Where", Element("Drive", Text("C"))))
    );

    private static readonly Tag s_references = Element(
        "EventData",
        new Instruction("note", "ignored"),
        Data("Joined", "a", new Entity("amp"), 'é', new CData("<b>"), new Entity("other"), Hex(0x04, "07"))
    );

    private readonly LogFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_real_log_agrees_with_evtxexport_in_every_field()
    {
        string path = DataFolder.PathOf("formats/evtx-System-plaso.evtx");
        Assert.SkipUnless(File.Exists(path), DataFolder.Absent);
        List<LogRecord> records = Read(File.ReadAllBytes(path));
        Assert.Empty(_folder.Faults);
        Assert.Empty(_folder.Warnings);
        Assert.Equal(5009, records.Count);
        Assert.Equal("2010-11-21 03:55:59", records[0][0].ToString());
        Assert.Equal("Service Control Manager 7036: Windows Event Log; stopped", $"{records[0][4]}");
        Assert.Equal(16, records.Count(record => record[1].ToString() is "Error" or "Critical"));
        int compared = EvtxExport.AssertSame(path, records);
        TestContext.Current.TestOutputHelper.WriteLine($"{compared} values agree.");
    }

    [Fact]
    public void A_made_log_agrees_with_evtxexport_in_every_field()
    {
        Document values = new(Event(11, 2, EventDataOf(CommonValues)));
        Document user = new(Event(12, 3, new Document(s_userData)));
        byte[] file = Of([Chunk(1), Chunk(11, values, user), Chunk(13)]);
        Assert.True(EvtxExport.AssertSame(_folder.Write(file, "made.evtx"), Read(file)) > 22 * 20);
    }

    [Fact]
    public void An_event_has_the_fields_of_a_text_log_and_of_Get_WinEvent() =>
        Assert.Equal(
            "Time=2024-03-01 12:00:01 Level=Information Source='Shop' Id=7036 Message='Shop 7036: Order=A1' "
                + "Body='Shop 7036: Order=A1' TimeCreated=2024-03-01 12:00:01 LevelDisplayName=Information "
                + "ProviderName='Shop' ProviderId='00112233-4455-6677-8899-aabbccddeeff' LogName='Application' "
                + "MachineName='web01' RecordId=1 UserId='S-1-5-18' ProcessId= ThreadId= Task= Opcode= "
                + "Keywords='0x8080000000000000' Version= Qualifiers= ActivityId= RelatedActivityId= Order='A1'",
            LogFolder.Show(ReadOne(Order(1)))
        );

    [Theory]
    [InlineData(0, "Information", "Information")]
    [InlineData(1, "Critical", "Critical")]
    [InlineData(2, "Error", "Error")]
    [InlineData(3, "Warning", "Warning")]
    [InlineData(5, "Debug", "Verbose")]
    public void Levels_have_both_their_names(byte number, string level, string displayName)
    {
        LogRecord record = ReadOne(new(Event(1, number)));
        Assert.Equal(level, record.Find("Level").ToString());
        Assert.Equal(displayName, record.Find("LevelDisplayName").ToString());
    }

    [Fact]
    public void Every_type_of_value_is_kept()
    {
        (Value Value, string Shown)[] cases = [.. CommonValues, .. RareValues];
        Assert.Equal(string.Join(' ', cases.Select((item, i) => $"V{i}={item.Shown}")), ShowData(EventDataOf(cases)));
    }

    [Fact]
    public void Data_is_numbered_if_it_has_no_name_and_prefixed_if_its_name_is_taken() =>
        Assert.Equal(
            "Data1='a' Data2='b' Data3='c' Data.processid='7' Binary='0A'",
            ShowData(
                Element(
                    "EventData",
                    Element("Data", Text("a\0b\0") with { Type = 0x81 }),
                    Element("Data", Text("c")),
                    Data("processid", Text("7")),
                    Data("Optional", Hex(0x00, "")),
                    Element("Binary", Hex(0x0E, "0A"))
                )
            )
        );

    [Fact]
    public void User_data_gives_its_leaves_and_attributes()
    {
        Tag failure = Element("UserData", Element("x:Error", new Property("Code", "5"), new Property("xmlns:x", "y")));
        Assert.Equal("Who='ann' Drive='C'", ShowData(new Document(s_userData)));
        Assert.Equal("Error.Code='5'", ShowData(new Document(failure, HasTemplate: false)));
    }

    [Fact]
    public void A_section_without_elements_gives_its_content() =>
        Assert.Equal("Binary='0A0B'", ShowData(Element("BinaryEventData", Hex(0x0E, "0A0B"))));

    [Fact]
    public void References_and_CDATA_join_their_text() =>
        Assert.Equal("Joined='a&é<b>&other;7'", ShowData(s_references));

    [Fact]
    public void A_made_message_is_one_line()
    {
        Tag data = Element("EventData", Data("A", Text("x\r\n\t y\n")), Data("B", Text("")), Data("C", Text("z")));
        Assert.Equal("Shop 7036: A=x y; C=z", ReadOne(new(Event(1, 4, data))).Find("Message").ToString());
    }

    [Fact]
    public void A_forwarded_event_has_no_template_and_its_own_message() =>
        Assert.StartsWith(
            "Time=2020-01-02 03:04:05 Level=Error Source='Disk' Id=7 Message='A bad block.' Body='A bad block.'",
            LogFolder.Show(ReadOne(Forwarded()))
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_wrapped_log_is_read_oldest_first(bool isPlain)
    {
        List<LogRecord> records = Read(
            Of([Chunk(21), Chunk(1), Chunk(11), new byte[ChunkSize]], isDirty: true),
            isPlain
        );
        Assert.Equal(Enumerable.Range(1, 30), IdsOf(records));
        Assert.Equal(Enumerable.Range(1, 30), records.Select(record => (int)record.Line));
        Assert.Empty(_folder.Faults);
    }

    [Fact]
    public void A_log_without_events_says_so()
    {
        byte[] file = Of([new byte[ChunkSize]]);
        Assert.Empty(Read(file));
        Assert.Empty(_folder.Faults);
        Assert.Equal(["The event log has no events."], _folder.Warnings);
    }

    [Fact]
    public void A_log_may_gain_events_between_passes_but_not_lose_them()
    {
        LogSource source = new([_folder.Write(Of([Chunk(1), Chunk(11)]))], new(), _folder);
        Assert.Equal(5, source.Sample(5, 0).Count);

        _folder.Write(Of([Chunk(1), Chunk(11), Chunk(21)]));
        Assert.Equal(20, source.Records().Count());
        _folder.Write(Of([Chunk(21), Chunk(11)]));
        Assert.Equal(LogFault.FileChanged, Assert.Throws<LogException>(() => source.Records().Count()).Fault);
    }

    [Theory]
    [InlineData("Id", FieldKind.Category)]
    [InlineData("Body", FieldKind.Text)]
    [InlineData("Message", FieldKind.Ignore)]
    [InlineData("RecordId", FieldKind.Ignore)]
    [InlineData("ThreadId", FieldKind.Ignore)]
    [InlineData("NewProcessId", FieldKind.Ignore)]
    [InlineData("ProviderName", FieldKind.Ignore)]
    [InlineData("param1", FieldKind.Ignore)]
    [InlineData("Time", null)]
    public void Ids_and_repeats_are_not_judged(string name, FieldKind? kind) =>
        Assert.Equal(kind, ReadOne(Order(1)).Hints.KindOf(name));

    private static Document Forwarded()
    {
        Tag system = Element(
            "System",
            Element("Provider", new Property("Name", "Disk")),
            Element("EventID", "7"),
            Element("Level", "2"),
            Element("TimeCreated", new Property("SystemTime", "2020-01-02T03:04:05.123456700Z"))
        );
        Tag rendering = Element("RenderingInfo", Element("Message", "A bad block."), Element("Level", "Fehler"));
        return new(Element("Event", system, rendering), HasTemplate: false);
    }

    private static IEnumerable<int> IdsOf(List<LogRecord> records) =>
        records.Select(record => (int)record.Find("RecordId").Value.Number);

    private string ShowData(object section) =>
        LogFolder.Show(ReadOne(new(Event(1, 4, section)))).Split("RelatedActivityId= ")[1];

    private LogRecord ReadOne(Document document) => Assert.Single(Read(Of([Chunk(1, document)])));

    private List<LogRecord> Read(byte[] file, bool isPlain = true)
    {
        string path = _folder.Write(isPlain ? file : LogFolder.Gzip(file), "test.evtx");
        return [.. new LogSource([path], new(), _folder).Records().Select(record => record.Copy())];
    }
}
