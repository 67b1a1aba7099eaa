using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;

namespace BioTrack.Core.Estimation.Map;

/// <summary>One obstacle as a rectangle on the floor. For a box it includes the unseen far side.</summary>
internal sealed class Obstacle
{
    /// <summary>The least that a box measures, across and along.</summary>
    private const float LeastWidthM = 0.2f, LeastLengthM = 0.3f;

    /// <summary>A shorter stretch of a face is mostly noise.</summary>
    private const float FaceM = 0.09f;

    /// <summary>A face that seems to have moved further than this is not the face that was remembered.</summary>
    private const float DriftM = 0.15f;

    /// <summary>The middle, the direction of the first axis, and half the size along and across that.</summary>
    public float X, Y, Cos = 1, Sin, HalfAlongM, HalfAcrossM;

    public bool InUse;

    /// <summary>False for what was felt or is a look-alike. No view of clear ground disproves those.</summary>
    public bool IsBox;

    /// <summary>The obstacle that this one turned out to be part of, once it is out of use.</summary>
    public Obstacle? Whole;

    /// <summary>Changes each time that this slot is given to another obstacle.</summary>
    public int Generation;

    public bool Visited;
    public int UnseenMs, Sightings;

    /// <summary>From <see cref="DistanceTo"/>: the way from that place to the nearest point of the rectangle.</summary>
    public float TowardX, TowardY;

    // Directions with their angles times four, so that all four faces of a rectangle vote alike.
    private float _voteX, _voteY;

    /// <summary>From <see cref="MergeAxis"/>: how far the middle moves on that axis, and half the new size.</summary>
    private float _middleM, _halfM;

    public void Start(float x, float y, float cos, float sin, bool isBox)
    {
        X = x;
        Y = y;
        Cos = cos;
        Sin = sin;
        IsBox = isBox;
        InUse = true;
        Generation++;
        Visited = false;
        Whole = null;
        HalfAlongM = HalfAcrossM = _voteX = _voteY = UnseenMs = Sightings = 0;
    }

    public Obstacle Absorb(Obstacle part)
    {
        part.InUse = false;
        part.Whole = this;
        Visited |= part.Visited;
        return this;
    }

    public float DistanceTo(float x, float y)
    {
        float cos = Cos, sin = Sin, half = HalfAlongM;
        x = X - x;
        y = Y - y;
        float along = (x * cos) + (y * sin), across = (y * cos) - (x * sin);
        along = along > half ? along - half : along < -half ? along + half : 0;
        half = HalfAcrossM;
        across = across > half ? across - half : across < -half ? across + half : 0;
        TowardX = (along * cos) - (across * sin);
        TowardY = (along * sin) + (across * cos);
        return Scalar.Length(along, across);
    }

    /// <summary>Fits the rectangle to a run of points on its near faces.</summary>
    /// <param name="whole">Whether both ends of the run are the box's outline.</param>
    public void Fit(float[] xs, float[] ys, int count, bool whole, CameraPose view)
    {
        bool fresh = AlignAxes(xs, ys, count) | Sightings == 0;
        float cos = Cos, sin = Sin, middleX = X, middleY = Y;
        float leastAlong = float.MaxValue, mostAlong = float.MinValue;
        float leastAcross = float.MaxValue, mostAcross = float.MinValue;
        for (int point = 0; point < count; point++)
        {
            float x = xs[point] - middleX, y = ys[point] - middleY;
            float along = (x * cos) + (y * sin), across = (y * cos) - (x * sin);
            if (along < leastAlong) leastAlong = along;
            if (along > mostAlong) mostAlong = along;
            if (across < leastAcross) leastAcross = across;
            if (across > mostAcross) mostAcross = across;
        }

        float eyeX = view.X - middleX, eyeY = view.Y - middleY;
        float seenAlongM = mostAlong - leastAlong, seenAcrossM = mostAcross - leastAcross;
        MergeAxis(leastAlong, mostAlong, (eyeX * cos) + (eyeY * sin), fresh ? 0 : HalfAlongM, seenAcrossM, whole);
        HalfAlongM = _halfM;
        float alongM = _middleM;
        MergeAxis(leastAcross, mostAcross, (eyeY * cos) - (eyeX * sin), fresh ? 0 : HalfAcrossM, seenAlongM, whole);
        HalfAcrossM = _halfM;
        X = middleX + (alongM * cos) - (_middleM * sin);
        Y = middleY + (alongM * sin) + (_middleM * cos);
        UnseenMs = 0;
        Sightings += count;
    }

    /// <summary>Lines the axes up with the faces. True if they turned so far that the old size says nothing.</summary>
    private bool AlignAxes(float[] xs, float[] ys, int count)
    {
        float voteX = 0, voteY = 0;
        for (int point = 1, from = 0; point < count; point++)
        {
            float x = xs[point] - xs[from], y = ys[point] - ys[from], square = (x * x) + (y * y);
            if (square < FaceM * FaceM) continue;
            from = point;
            float twiceX = ((x * x) - (y * y)) / square, twiceY = 2 * x * y / square;
            voteX += (twiceX * twiceX) - (twiceY * twiceY);
            voteY += 2 * twiceX * twiceY;
        }

        if (voteX == 0 && voteY == 0) return false;
        float memory = UnseenMs < 500 ? 0.7f : 0.1f;
        float angle = 0.25f * Angle.Of(_voteX = (memory * _voteX) + voteX, _voteY = (memory * _voteY) + voteY);
        float cos = Angle.Cos(angle), sin = Angle.Sin(angle), kept = Scalar.Abs((cos * Cos) + (sin * Sin));
        Cos = cos;
        Sin = sin;
        if (kept > 0.7f) return kept < 0.97f;
        float half = HalfAlongM;
        HalfAlongM = HalfAcrossM;
        HalfAcrossM = half;
        return kept > 0.25f;
    }

    /// <summary>Merges the seen and the remembered extent on one axis, about the old middle.</summary>
    /// <param name="otherM">The extent seen on the other axis: a face there fixes the near end here.</param>
    private void MergeAxis(float least, float most, float eye, float oldHalf, float otherM, bool whole)
    {
        bool measured = whole && most - least > LeastWidthM - 0.05f;
        float leastSizeM = !measured && whole && otherM < LeastLengthM - 0.05f ? LeastLengthM : LeastWidthM;
        float missing = leastSizeM - (most - least);
        float shift = otherM < FaceM ? 0 : eye < least ? least + oldHalf : eye > most ? most - oldHalf : 0;
        if (missing > 0 && (oldHalf == 0 || measured || otherM >= FaceM))
        {
            float below = eye > most ? missing : eye < least ? 0 : missing / 2;
            least -= below;
            most += missing - below;
        }

        if (!measured && oldHalf > 0 && shift is < DriftM and > -DriftM)
        {
            if (shift - oldHalf < least) least = shift - oldHalf;
            if (shift + oldHalf > most) most = shift + oldHalf;
        }

        _middleM = (least + most) / 2;
        _halfM = (most - least) / 2;
    }
}
