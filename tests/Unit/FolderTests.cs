using System.Text;
using Ace.Logs;

namespace Ace.Tests;

public sealed class FolderTests : IDisposable
{
    private readonly LogFolder _logs = new();

    public void Dispose() => _logs.Dispose();

    [Theory]
    [InlineData("app.log.10.gz app.log.2.xz app.log.1 app.log")]
    [InlineData("app.2.log app.1.log app.log app2.log app10.log")]
    [InlineData("messages-20251231.gz messages-20260101 messages")]
    [InlineData("app-2026-01-01.2.log app-2026-01-01.10.log app-2026-01-02.log app.log")]
    [InlineData("app.log.2026-01-01 app.log.2026-01-01.1 app.log.2026-01-02 app.log")]
    [InlineData("ERRORLOG.2 ERRORLOG.1 ERRORLOG pfirewall.log.old pfirewall.log u_ex260101.log u_ex260102.log")]
    [InlineData("a.log B.log z.log web2/a.log web2/old/a.log web10/a.log")]
    public void Rotated_logs_come_oldest_first(string expected)
    {
        string[] names = expected.Split(' ');
        Assert.Equal(names, Enumerable.Reverse(names).OrderBy(name => new ReadingOrder(name)));
    }

    [Fact]
    public void What_is_no_log_is_passed_over_once_even_with_an_encoding()
    {
        byte[] noise = new byte[2000];
        new Random(1).NextBytes(noise);
        _logs.Write(noise, "core");
        _logs.Write(LogFolder.Gzip(noise), "core.gz");
        _logs.Write(Models.ToBytes(new Detection.Detector(new())), "state.ace");
        _logs.Write([], "state.ace.lock");
        string hidden = _logs.Write("a\n"u8.ToArray(), ".hidden.log");
        FolderListing listing = new(_logs.PathOf(""), Encoding.Latin1, _logs);
        Assert.Equal([hidden], listing.List());

        string added = _logs.Write("b\n"u8.ToArray(), "new.log");
        Assert.Equal([hidden, added], listing.List());
        Assert.Equal(["core", "core.gz", "state.ace"], _logs.PassedOver);
    }

    [Fact]
    public void Links_do_not_loop_and_a_pipe_is_not_opened()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link needs a privilege.");
        Directory.CreateDirectory(_logs.PathOf("sub"));
        string log = _logs.Write("a\n"u8.ToArray(), "sub/a.log");
        Directory.CreateSymbolicLink(_logs.PathOf("sub/up"), "..");
        File.CreateSymbolicLink(_logs.PathOf("self"), "self");
        File.CreateSymbolicLink(_logs.PathOf("broken"), "nowhere");
        Programs.Run("mkfifo pipe", [], _logs.PathOf(""));

        Assert.Equal([log], new FolderListing(_logs.PathOf(""), null, _logs).List());
        Assert.Equal(["up"], _logs.PassedOver);
        Assert.Empty(_logs.Faults);
    }
}
