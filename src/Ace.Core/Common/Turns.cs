namespace Ace.Common;

/// <summary>Runs sequences side by side, a thread to each.</summary>
internal static class Turns
{
    /// <summary>The most items of one sequence that wait for their turn.</summary>
    public const int ItemsAhead = 3;

    /// <summary>An item of each sequence in turn, until all end, which they must do within one round. All their threads have ended by then.</summary>
    public static IEnumerable<T> Take<T>(IEnumerable<T>[] sequences) =>
        sequences is [var only] ? only : TakeFromThreads(sequences);

    private static IEnumerable<T> TakeFromThreads<T>(IEnumerable<T>[] sequences)
    {
        Producer<T>[] producers = Array.ConvertAll(sequences, Start);
        try
        {
            for (int turn = 0; producers[turn].TryTake(out T? item); turn = (turn + 1) % producers.Length)
            {
                yield return item;
            }

            Array.ForEach(producers, producer => producer.Wait());
        }
        finally
        {
            Array.ForEach(producers, producer => producer.Dispose());
        }
    }

    private static Producer<T> Start<T>(IEnumerable<T> sequence) => new(ItemsAhead, handOn =>
        {
            foreach (T item in sequence)
            {
                handOn(item);
            }
        });
}
