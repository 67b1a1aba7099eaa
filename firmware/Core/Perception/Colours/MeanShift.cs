namespace BioTrack.Core.Perception.Colours;

/// <summary>Mean shift under a flat kernel, along one row of weights. Places and lengths are in samples.</summary>
internal static class MeanShift
{
    private const int MostShifts = 3;
    private const float Settled = 0.3f;

    /// <summary>Moves to the centroid within reach, until it settles.</summary>
    public static float Centre(int[] weights, float centre, float reach)
    {
        for (int shift = 0; shift < MostShifts; shift++)
        {
            int first = centre > reach ? (int)(centre - reach + 0.999f) : 0, last = (int)(centre + reach);
            int mass = 0, moment = 0;
            for (last = last < weights.Length ? last : weights.Length - 1; first <= last; first++)
            {
                mass += weights[first];
                moment += weights[first] * first;
            }

            if (mass == 0) break;
            float moved = ((float)moment / mass) - centre;
            centre += moved;
            if (moved is < Settled and > -Settled) break;
        }

        return centre;
    }

    /// <summary>The mass under the kernel, over its heaviest sample.</summary>
    public static float Width(int[] weights, float centre, float reach)
    {
        int first = centre > reach ? (int)(centre - reach + 0.999f) : 0, last = (int)(centre + reach);
        int mass = 0, heaviest = 1;
        for (last = last < weights.Length ? last : weights.Length - 1; first <= last; first++)
        {
            mass += weights[first];
            if (weights[first] > heaviest) heaviest = weights[first];
        }

        return (float)mass / heaviest;
    }
}
