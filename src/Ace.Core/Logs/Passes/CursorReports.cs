namespace Ace.Logs;

/// <summary>
/// Tells a listener what cursors on other threads have met. Their reports are given in input order, so that it hears
/// the same as from one reader. Faults are left out, because the first pass has met them.
/// </summary>
internal sealed class CursorReports(LogListener listener)
{
    private readonly Dictionary<string, ReadContext> _contexts = [];

    public Collector NewCollector() => new(this, listener.Cancellation);

    private ReadContext ContextOf(string path)
    {
        if (!_contexts.TryGetValue(path, out ReadContext? context))
        {
            context = new(path, listener);
            _contexts[path] = context;
        }

        return context;
    }

    private void WarnOfColumn(LogFile file, string column, string warning)
    {
        file.Columns.OnWarning = ContextOf(file.Path).Warn;
        file.Columns.WarnOnce(column, warning);
    }

    /// <summary>Listens to one cursor, on its thread.</summary>
    internal sealed class Collector(CursorReports reports, CancellationToken cancellation) : LogListener(cancellation)
    {
        private Action? _warnings;
        private Action? _progress;

        public override void OnWarning(string path, string warning) =>
            _warnings += () => reports.ContextOf(path).Warn(warning);

        public void OnWarning(LogFile file, string column, string warning) =>
            _warnings += () => reports.WarnOfColumn(file, column, warning);

        public override void OnProgress(string path, double share) =>
            _progress = () => reports.ContextOf(path).Pulse(share);

        public Action Take()
        {
            Action? report = _warnings + _progress;
            _warnings = null;
            return report ?? (() => { });
        }
    }
}
