using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>
/// A few ordinary points, in small teams. A point's remoteness is its distance to the nearest of a team, averaged over
/// the teams. A small team seldom has a member in a small cluster, so such a cluster is remote however tight it is.
/// </summary>
internal sealed class Landmarks
{
    private const int TeamCount = 16;

    private readonly NumberAxis[] _axes;
    private readonly float[][] _teams = new float[TeamCount][];

    /// <param name="axes">The columns that distances are measured in.</param>
    /// <param name="sample">The points.</param>
    /// <param name="candidates">The places in the sample that landmarks are drawn from.</param>
    /// <param name="random">Draws them.</param>
    public Landmarks(NumberAxis[] axes, PointSample sample, int[] candidates, SeededRandom random)
    {
        _axes = axes;
        int[] shuffled = [.. candidates];
        random.Shuffle<int>(shuffled);
        for (int team = 0; team < TeamCount; team++)
        {
            _teams[team] = new float[axes.Length * SiteDistances.TeamSize];
            for (int member = 0; member < SiteDistances.TeamSize; member++)
            {
                int point = shuffled[((team * SiteDistances.TeamSize) + member) % shuffled.Length];
                for (int axis = 0; axis < axes.Length; axis++)
                {
                    float value = sample.Column(axes[axis].Column)[point];
                    _teams[team][(axis * SiteDistances.TeamSize) + member] = axes[axis].PlaceOf(value);
                }
            }
        }
    }

    /// <summary>Fills the remoteness of a block that the grid has hashed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(PointBlock block)
    {
        Vector<float>[] room = ArrayPool<Vector<float>>.Shared.Rent(_axes.Length);
        Span<Vector<float>> places = room.AsSpan(0, _axes.Length);
        for (int first = 0; first < block.Count; first += Vector<float>.Count)
        {
            for (int axis = 0; axis < places.Length; axis++)
            {
                places[axis] = _axes[axis].PlacesOf(block, first);
            }

            Vector<float> sum = default;
            foreach (float[] team in _teams)
            {
                sum += SiteDistances.ToNearest(places, team);
            }

            (sum * (1f / TeamCount)).CopyTo(block.Remoteness, first);
        }

        ArrayPool<Vector<float>>.Shared.Return(room);
    }
}
