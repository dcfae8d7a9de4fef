using System.Globalization;
using System.Text;
using Ace.Logs;

namespace Ace.Tests;

/// <summary>Files as people save them give what the clean file gives, or a message.</summary>
public sealed class SavedFileTests : IDisposable
{
    private const string Csv = "When,Host,Ms\n2026-03-02 10:00:00,café,1.5\n2026-03-13 11:00:00,\"a\nb\",1204.75\n";

    private static readonly Dictionary<string, string> s_files = new()
    {
        ["csv"] = Csv,
        ["jsonl"] = "{\"host\":\"café\",\"ms\":1.5}\n{\"host\":\"b\",\"ms\":2}\n",
        ["plain"] = "café is open\nall is well\n",
        ["syslog"] = "Mar  2 10:00:00 web app: café\n  at Main()\nMar  2 10:00:01 web app: done\n",
    };

    private static readonly Dictionary<string, Func<string, byte[]>> s_savings = new()
    {
        ["UTF-8 with a mark"] = text => [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)],
        ["UTF-16"] = text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
        ["UTF-16 without a mark"] = Encoding.Unicode.GetBytes,
        ["UTF-16 big-endian"] = Encoding.BigEndianUnicode.GetBytes,
        ["UTF-32"] = text => [.. Encoding.UTF32.Preamble, .. Encoding.UTF32.GetBytes(text)],
        ["Windows-1252"] = Encoding.Latin1.GetBytes,
        ["CRLF"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n")),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r")),
        ["no last line end"] = text => Encoding.UTF8.GetBytes(text.TrimEnd()),
        ["blank lines"] = text => Encoding.UTF8.GetBytes($"\n \n{text}\n\n\u001A"),
        ["zeros in front"] = text => [.. new byte[300], .. Encoding.UTF8.GetBytes(text)],
        ["gzip"] = text => LogFolder.Gzip(Encoding.UTF8.GetBytes(text)),
        ["two gzips joined"] = text =>
            [
                .. LogFolder.Gzip(Encoding.UTF8.GetBytes(text[..9])),
                .. LogFolder.Gzip(Encoding.UTF8.GetBytes(text[9..])),
            ],
    };

    private readonly LogFolder _logs = new();

    public static TheoryData<string, string> Savings =>
        new MatrixTheoryData<string, string>(s_files.Keys, s_savings.Keys);

    public void Dispose() => _logs.Dispose();

    [Theory]
    [MemberData(nameof(Savings))]
    public void Encoding_and_line_ends_change_nothing(string file, string saving)
    {
        string[] clean = _logs.Read(s_files[file]);

        Assert.Contains("café", clean[0]);
        Assert.Equal(clean, _logs.Read(s_savings[saving](s_files[file])));
        Assert.Equal(
            (0, saving == "Windows-1252"),
            (_logs.Faults.Count, _logs.Warnings.Exists(warning => warning.Contains("-Encoding")))
        );
    }

    [Theory]
    [InlineData("When;Host;Ms\n02.03.2026 10:00;café;1,5\n13.03.2026 11:00;\"a\nb\";1.204,75\n")]
    [InlineData("sep=|\nWhen|Host|Ms\n3/2/2026 10:00 AM|café|1.5\n3/13/2026 11:00 AM|\"a\nb\"|1,204.75\n")]
    [InlineData(
        "Nightly report,,\n,,\nWhen,Host,Ms\n2-Mar-2026 10:00,café,\"1,5\"\n,,\n13-Mar-2026 11:00,\"a\nb\",\"1 204,75\"\n"
    )]
    [InlineData(
        "Report, March\n\n When , Host , Ms ,\n2026-03-02T11:00:00+01:00 , café , 1.5 ,\n2026-03-13T11:00:00Z,\"a\nb\",1204.75,\n"
    )]
    [InlineData(
        "#TYPE X\n\"When\",\"Host\",\"Ms\"\n\"02/03/2026 10:00\",\"café\",\"1.5\"\n#TYPE X\n\"When\",\"Host\",\"Ms\"\n\"13/03/2026 11:00\",\"a\nb\",\"1204.75\"\n"
    )]
    public void A_table_reads_alike_however_it_is_laid_out(string text)
    {
        Assert.Equal(_logs.Read(Csv), _logs.Read(text, name: "table.csv"));
        Assert.Empty(_logs.Faults);
        Assert.Empty(_logs.Warnings);
    }

    [Theory]
    [InlineData("a,b\n\"1,500\",x\n", "a='1,500' b='x'", "de-DE", "a=1.5 b='x'")]
    [InlineData("a;b\n1.500;x\n", "a=1.5 b='x'", "de-DE", "a=1500 b='x'")]
    [InlineData("a,b\n03/02/2026,x\n", "a='03/02/2026' b='x'", "en-GB", "a=2026-02-03 00:00:00 b='x'")]
    public void Two_readings_get_a_warning_that_names_the_way_out(
        string text,
        string unsettled,
        string culture,
        string settled
    )
    {
        Assert.Equal([settled], _logs.Read(text, new() { Culture = new CultureInfo(culture) }));
        Assert.Empty(_logs.Warnings);
        Assert.Equal([unsettled], _logs.Read(text));
        Assert.Contains("-Culture", Assert.Single(_logs.Warnings));
    }

    [Fact]
    public void A_row_far_down_settles_the_dates_above_it()
    {
        string[] records = _logs.Read(
            $"day,n\n{string.Concat(Enumerable.Repeat("03/02/2026,1\n", 5000))}14/02/2026,1\n"
        );

        Assert.Equal("day=2026-02-03 00:00:00 n=1", records[0]);
    }

    [Fact]
    public void A_named_encoding_is_used()
    {
        Encoding cyrillic = Encodings.Named("cp1251");

        Assert.Equal(["Message='Память'"], _logs.Read(cyrillic.GetBytes("Память"), new() { Encoding = cyrillic }));
        Assert.Empty(_logs.Warnings);
    }

    [Fact]
    public void Rows_survive_every_buffer_boundary()
    {
        string[] cells = [.. Enumerable.Range(0, 9000).Select(i => $"é{new string('x', i % 61)}\n\"{i}")];
        string text =
            "n,text\r\n"
            + string.Concat(
                cells.Select((cell, i) => $"{i},\"{cell.Replace("\"", "\"\"").Replace("\n", "\r\n")}\"\r\n")
            );

        Assert.Equal(cells.Select((cell, i) => $"n={i} text='{cell}'"), _logs.Read(text));
    }

    [Fact]
    public void A_table_without_a_header_keeps_its_first_row()
    {
        Assert.Equal(["Column1=1 Column2='a'", "Column1=2 Column2='b'"], _logs.Read("1,a\n2,b\n", name: "table.csv"));
        Assert.Contains("Column1", Assert.Single(_logs.Warnings));
    }
}
