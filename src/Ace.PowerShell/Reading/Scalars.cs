using System.Globalization;
using System.Management.Automation;
using System.Net;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Security;
using System.Security.Principal;
using Ace.Records;
using Ace.Similarity;

namespace Ace.PowerShell.Reading;

/// <summary>Turns .NET values that have no parts into field values.</summary>
internal static class Scalars
{
    private const long ExactBelow = 1_000_000_000_000_000;

    // A bare null would convert to a missing value, by way of string.
    private static FieldValue? HasParts => default;

    public static object? Unwrap(object? value) =>
        value is PSObject wrapper && wrapper.BaseObject is not PSCustomObject ? wrapper.BaseObject : value;

    /// <summary>Null for a value that has parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FieldValue? Read(object? value) =>
        value switch
        {
            string text => (FieldValue)text,
            double number => (FieldValue)number,
            int number => (FieldValue)number,
            long number and > -ExactBelow and < ExactBelow => (FieldValue)number,
            null or DBNull => default(FieldValue),
            PSObject { BaseObject: PSCustomObject } => HasParts,

            // Remoting turns an enum into its number, and keeps the name only as the wrapper's text.
            PSObject { BaseObject: not string and IConvertible } wrapper
                when wrapper.TypeNames.Contains("Deserialized.System.Enum") => FieldValue.Symbol(wrapper.ToString()),
            PSObject wrapper => Read(wrapper.BaseObject),
            _ => ReadRarer(value),
        };

    private static FieldValue? ReadRarer(object value) =>
        value switch
        {
            bool flag => (FieldValue)flag,
            long or ulong or BigInteger or decimal when LongDigitsOf(value) is { } digits => FieldValue.Digits(digits),
            Enum or IPAddress or char or Version or IdentityReference => FieldValue.Symbol(value.ToString()!),
            long or float or decimal or short or byte or sbyte or ushort or uint or ulong => (FieldValue)
                Convert.ToDouble(value, CultureInfo.InvariantCulture),
            Half number => (FieldValue)(double)number,
            BigInteger number => (FieldValue)(double)number,
            TimeSpan duration => (FieldValue)duration,
            DateTimeOffset time => (FieldValue)time,
            DateTime { Kind: DateTimeKind.Local, Year: > 1 and < 9999 } time => (FieldValue)new DateTimeOffset(time),
            DateTime time => LogTimes.Read(value) ?? new DateTimeOffset(time.Ticks, TimeSpan.Zero),
            DateOnly date => (FieldValue)new DateTimeOffset(date, TimeOnly.MinValue, TimeSpan.Zero),
            Guid or Uri or OddSketch => (FieldValue)value.ToString(),
            SecureString or PSCredential => FieldValue.Unreadable("a secret"),
            _ => HasParts,
        };

    /// <summary>
    /// The digits of a whole number that is too long for a double to keep, as a file would give them.
    /// </summary>
    private static string? LongDigitsOf(object number)
    {
        BigInteger? whole = number switch
        {
            long signed => signed,
            ulong unsigned => unsigned,
            decimal exact => decimal.IsInteger(exact) ? (BigInteger)exact : default(BigInteger?),
            _ => (BigInteger)number,
        };
        return whole is { } known && BigInteger.Abs(known) >= ExactBelow
            ? known.ToString(CultureInfo.InvariantCulture)
            : null;
    }
}
