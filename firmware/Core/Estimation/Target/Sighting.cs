namespace BioTrack.Core.Estimation.Target;

/// <summary>Something of the target's size, placed on the floor.</summary>
internal sealed class Sighting
{
    /// <summary>From the lens: its direction as a heading and its range, each with a standard deviation.</summary>
    public float Direction, DirectionSigma, RangeM, RangeSigmaM;

    public float X, Y, Cos, Sin;

    /// <summary>The row that the horizon has in its column if it is the target, and that row's variance.</summary>
    public float Column, HorizonRow, HorizonVariance;

    /// <summary>λ in percent.</summary>
    public int Resemblance;

    /// <summary>How far a place lies from it across the line of sight.</summary>
    public float AsideM(float x, float y)
    {
        float aside = ((y - Y) * Cos) - ((x - X) * Sin);
        return aside < 0 ? -aside : aside;
    }

    /// <summary>How far a place lies from it along the line of sight.</summary>
    public float AlongM(float x, float y)
    {
        float along = ((x - X) * Cos) + ((y - Y) * Sin);
        return along < 0 ? -along : along;
    }
}
