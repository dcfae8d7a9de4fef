// Classes with the names and shapes of Windows' own. Unlike a [pscustomobject], their values are behind getters.
using System;
using System.Collections.Generic;
using System.Linq;

namespace AceTests
{
    public sealed class EventProperty
    {
        public EventProperty(object value) => Value = value;

        public object Value { get; }
    }

    public sealed class EventLogRecord
    {
        private readonly object[] _values;

        public EventLogRecord(int id, DateTime time, object[] values)
        {
            Id = id;
            TimeCreated = time;
            _values = values;
        }

        public int Id { get; }

        public DateTime? TimeCreated { get; }

        public IList<EventProperty> Properties => _values.Select(value => new EventProperty(value)).ToList();
    }

    public sealed class PerformanceCounterSample
    {
        public string Path { get; set; }

        public double CookedValue { get; set; }

        public ulong RawValue { get; set; }

        public uint Status { get; set; }
    }

    public sealed class PerformanceCounterSampleSet
    {
        public DateTime Timestamp { get; set; }

        public PerformanceCounterSample[] CounterSamples { get; set; }

        public string Readings =>
            string.Concat(
                CounterSamples.Select(sample =>
                    FormattableString.Invariant($"{sample.Path} :\n{sample.CookedValue}\n\n")
                )
            );
    }
}
