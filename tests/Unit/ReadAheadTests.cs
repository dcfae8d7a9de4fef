using System.Text;
using Ace.Logs;
using Ace.Records;

namespace Ace.Tests;

public sealed class ReadAheadTests : IDisposable
{
    private readonly LogFolder _logs = new();

    public void Dispose() => _logs.Dispose();

    [Theory]
    [InlineData(50, 7)]
    [InlineData(9000, 97)]
    [InlineData(9000, 2)]
    public void Records_and_errors_come_in_the_order_of_one_reader_and_on_the_callers_thread(int rows, int badOneIn)
    {
        string[] files = [Write("a.csv", rows, badOneIn), _logs.Write([], "empty.log"), Write("b.csv", rows, badOneIn)];
        Hearer plain = new();
        Hearer ahead = new();

        plain.Hear(new LogSource(files, new(), plain).Records());
        ahead.Hear(ReadAhead.Records(listener => new LogSource(files, new(), listener).Records(), ahead));

        Assert.Equal((2 * rows) + 1, plain.Heard.Count);
        Assert.Equal(plain.Heard, ahead.Heard);
    }

    [Fact]
    public void A_caller_that_stops_early_ends_the_reading()
    {
        long read = 0;
        bool isClosed = false;

        Assert.Equal(5000, ReadAhead.Records(_ => Endless(), new()).Take(5000).Count());

        Assert.True(isClosed);
        Assert.InRange(read, 5000, 7000);

        IEnumerable<LogRecord> Endless()
        {
            try
            {
                for (LogRecord record = new(new("a")); ; read++)
                {
                    yield return record;
                }
            }
            finally
            {
                isClosed = true;
            }
        }
    }

    [Fact]
    public void The_records_before_a_failure_are_all_given()
    {
        IEnumerable<LogRecord> failing = Enumerable
            .Range(0, 5000)
            .Select(index => index < 3333 ? new LogRecord(new("a")) : throw new InvalidOperationException());
        List<LogRecord> given = [];

        Assert.Throws<InvalidOperationException>(() => given.AddRange(ReadAhead.Records(_ => failing, new())));
        Assert.Equal(3333, given.Count);
    }

    private string Write(string name, int rows, int badOneIn)
    {
        IEnumerable<string> lines = Enumerable
            .Range(1, rows)
            .Select(row => row > 30 && row % badOneIn == 0 ? $"{row},x,y,z\n" : $"{row},x\n");
        return _logs.Write(Encoding.UTF8.GetBytes("n,word\n" + string.Concat(lines)), name);
    }

    private sealed class Hearer : LogListener
    {
        private readonly int _thread = Environment.CurrentManagedThreadId;

        public List<string> Heard { get; } = [];

        public void Hear(IEnumerable<LogRecord> records)
        {
            foreach (LogRecord record in records)
            {
                Note($"{record.Path} {record.Index} {record.Line} {LogFolder.Show(record)}");
            }
        }

        public override void OnFault(string path, LogException fault) => Note($"{path} {fault.Line} {fault.Message}");

        public override void OnWarning(string path, string warning) => Note($"{path} {warning}");

        private void Note(string what)
        {
            Assert.Equal(_thread, Environment.CurrentManagedThreadId);
            Heard.Add(what);
        }
    }
}
