using BioTrack.Core.Vision;

namespace BioTrack.Core.Estimation;

/// <summary>The places of things that look like the target and were seen to stand still. The eye passes over them.</summary>
internal sealed class LookAlikes(Optics optics, Viewpoint view)
{
    private const int KeepMs = 10000;
    private const float SlackPx = 4;

    /// <summary>Whether this chase has met one, so that nothing new is chased before it has moved.</summary>
    public bool Wary;

    private readonly Optics _optics = optics;
    private readonly Viewpoint _view = view;
    private readonly float[] _x = new float[Gaze.MostIgnored], _y = new float[Gaze.MostIgnored];
    private readonly int[] _leftMs = new int[Gaze.MostIgnored];
    private int _next;

    public void Clear()
    {
        Wary = false;
        _next = 0;
        System.Array.Clear(_leftMs, 0, Gaze.MostIgnored);
    }

    public void Add(float x, float y)
    {
        Wary = true;
        _x[_next] = x;
        _y[_next] = y;
        _leftMs[_next] = KeepMs;
        _next = (_next + 1) % Gaze.MostIgnored;
    }

    public void Point(Gaze gaze, int elapsedMs)
    {
        gaze.Ignored = 0;
        if (!Wary) return;
        Viewpoint view = _view;
        for (int place = 0; place < Gaze.MostIgnored; place++)
        {
            if (_leftMs[place] <= 0) continue;
            _leftMs[place] -= elapsedMs;
            float x = _x[place] - view.X, y = _y[place] - view.Y, aheadM = (x * view.Cos) + (y * view.Sin);
            if (aheadM < 0.1f) continue;
            gaze.IgnoredColumns[gaze.Ignored] = _optics.ColumnOf(aheadM, (y * view.Cos) - (x * view.Sin));
            gaze.IgnoredReachPx[gaze.Ignored++] = SlackPx + (0.8f * _optics.Aspect * _optics.TargetPxM / aheadM);
        }
    }
}
