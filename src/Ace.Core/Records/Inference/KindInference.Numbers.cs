namespace Ace.Records;

// Numbers that are not quantities: times, counters and codes.
internal sealed partial class KindInference
{
    private const string CounterReason = "a counter: every new record would be out of range";

    private Field FromNumbers(ParsedSample parsed)
    {
        List<double> numbers = parsed.Numbers;
        bool isNamedLikeTotal = FieldClues.IsNamedLikeRunningTotal(sample.Name);
        if (!isWanted && AreCompactDates(numbers))
        {
            return As(FieldKind.Ignore, "a date written as one number: every new record would be out of range");
        }

        if (!isWanted && (AreEpochTimes(numbers, isNamedLikeTotal) || AreSerialDates(numbers)))
        {
            return Timestamp();
        }

        if (judgesIncreases && FromClimb(parsed, isNamedLikeTotal) is { } counter)
        {
            return counter;
        }

        if (!isWanted && IsCounterOrClock(numbers))
        {
            return As(FieldKind.Ignore, CounterReason);
        }

        if (!numbersOnly && FieldClues.AreWhole(numbers))
        {
            if (FieldClues.IsNamedLikeCode(sample.Name) && !FieldClues.IsNamedLikeAmount(sample.Name))
            {
                return FieldClues.AreInOrder(numbers) && !isWanted && numbers.Distinct().Count() > MaxSmallCategory
                    ? As(FieldKind.Ignore, CounterReason)
                    : CategoryUnlessUnique("whole numbers named like a code");
            }

            if (FieldClues.AreHttpStatuses(numbers))
            {
                return As(FieldKind.Category, "HTTP status codes");
            }
        }

        bool hasDecimalComma = sample.Notation.Mark == DecimalMark.Comma;
        return As(FieldKind.Number, hasDecimalComma ? "numbers with a decimal comma" : "numbers");
    }

    private bool AreCompactDates(List<double> numbers) =>
        numbers.TrueForAll(FieldClues.IsCompactDate)
        && (
            FieldClues.IsNamedLikeTime(sample.Name)
            || (numbers.Count >= FieldClues.MinValues && numbers[0] != numbers[^1])
        );

    private bool AreEpochTimes(List<double> numbers, bool isNamedLikeTotal)
    {
        if (!numbers.TrueForAll(number => TimeParser.TryFromEpoch(number, out _)))
        {
            return false;
        }

        return FieldClues.IsNamedLikeTime(sample.Name)
            || (!isNamedLikeTotal && FieldClues.AreInOrder(numbers) && numbers.Max() < 1.1 * numbers.Min());
    }

    private bool AreSerialDates(List<double> numbers) =>
        numbers.TrueForAll(number => TimeParser.TryFromSerial(number, out _))
        && FieldClues.SuggestsSerialDates(sample.Name, FieldClues.AreInOrder(numbers), !FieldClues.AreWhole(numbers));

    private bool IsCounterOrClock(List<double> numbers) =>
        FieldClues.IsCounter(sample.Name, numbers)
        || (FieldClues.IsNamedLikeClock(sample.Name) && FieldClues.AreInOrder(numbers));

    /// <summary>
    /// Null unless the numbers are a counter. One that only numbers the records, or tells the time, is left out.
    /// </summary>
    private Field? FromClimb(ParsedSample parsed, bool isNamedLikeTotal)
    {
        Climb climb = new(parsed.Numbers, parsed.Places);
        bool isSorted = !isNamedLikeTotal && FieldClues.IsNamedLikeMeasurement(sample.Name);
        if (isSorted || !climb.IsCounter(isNamedLikeTotal))
        {
            return null;
        }

        double evenness = climb.Evenness;
        bool isEven = evenness == 1 || (evenness >= 0.9 && FieldClues.IsCounter(sample.Name, parsed.Numbers));
        if (isNamedLikeTotal || !(isEven || FieldClues.IsNamedLikePosition(sample.Name)))
        {
            return new(sample.Name, FieldKind.Number, "a counter, judged by its increase")
            {
                Notation = sample.Notation,
                IsRunningTotal = true,
            };
        }

        bool isLeftOut = !isWanted && parsed.Numbers.Distinct().Count() > MaxSmallCategory;
        return isLeftOut ? As(FieldKind.Ignore, CounterReason) : null;
    }
}
