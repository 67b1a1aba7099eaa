using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Perception.Obstacles;

namespace BioTrack.Core.Perception;

/// <summary>Turns the fovea on the expected target, and corrects what it finds by the frames before.</summary>
internal sealed class FoveaTracker(Appearance look, Fovea fovea, BoxDetector boxes)
{
    private readonly Appearance _look = look;
    private readonly Fovea _fovea = fovea;
    private readonly BoxDetector _boxes = boxes;

    /// <summary>The target's width over its height, as it last showed whole.</summary>
    private float _aspect;

    public void Reset() => _aspect = 0;

    /// <summary>Takes what the fovea now holds for a new target.</summary>
    public void Start() => _aspect = _fovea.WidthPx / _fovea.HeightPx;

    /// <summary>Leaves the result in the fovea. True if the target showed whole.</summary>
    public bool Follow(byte[] frame, VisionPrior prior)
    {
        _fovea.Look(frame, prior.Column, prior.HeightPx);
        if (_fovea.Resemblance == 0 || PlaceIfHalfHidden(frame)) return false;
        if (!_look.Taught) DiscountJump(prior);
        return true;
    }

    /// <summary>
    /// The middle of a half-hidden target seems to slow down just when its speed matters most. So one that has narrowed
    /// beside a box or the frame's edge is placed by its free side, and λ falls with the share that is hidden.
    /// False if the target shows whole.
    /// </summary>
    private bool PlaceIfHalfHidden(byte[] frame)
    {
        Fovea fovea = _fovea;
        float aspect = fovea.WidthPx / fovea.HeightPx, reachPx = (0.5f * fovea.WidthPx) + 1 + fovea.Step;
        int side = 0;
        if (aspect < 0.9f * _aspect)
        {
            if (_boxes.Hides(frame, fovea.Column - reachPx, fovea.UpperRow)) side--;
            if (_boxes.Hides(frame, fovea.Column + reachPx, fovea.UpperRow)) side++;
        }

        if (side == 0)
        {
            _aspect += 0.4f * (aspect - _aspect);
            return false;
        }

        fovea.Column += side * 0.5f * (_aspect - aspect) * fovea.HeightPx;
        fovea.Resemblance *= 0.5f + (0.5f * aspect / _aspect);
        return true;
    }

    /// <summary>The background holds many patches of a learned colour, so a jump in size or place lowers λ.</summary>
    private void DiscountJump(VisionPrior prior)
    {
        Fovea fovea = _fovea;
        float grown = (fovea.HeightPx - prior.HeightPx) / (1.5f + (0.5f * prior.HeightPx));
        float moved = (fovea.Column - prior.Column) / (0.7f * prior.SpreadPx);
        fovea.Resemblance /= 1 + (grown * grown) + (moved * moved);
    }
}
