using BioTrack.Core.Link.Services;
using GC = nanoFramework.Runtime.Native.GC;

namespace BioTrack.Esp32;

/// <summary>Measures the free heap, and gives the history what the rest of the firmware can spare.</summary>
internal sealed class HeapMonitor
{
    /// <summary>
    /// What must stay free for two collections a second at most: the call frames, which each collection drops, and
    /// half a second of the device libraries' garbage.
    /// </summary>
    public const int ReserveBytes = 9_500;

    private const int IntervalMs = 5000;

    private int _measuredMs;

    public int FreeBytes { get; private set; }

    /// <summary>Call once everything else has been made.</summary>
    public void Fit(History history)
    {
        // Compacting leaves the free heap in one piece, as a long array needs.
        int spareBytes = (int)GC.Run(true) - ReserveBytes;
        history.Grow(spareBytes / History.EntryBytes);
        FreeBytes = (int)GC.Run(true);
    }

    /// <summary>Only a collection tells what is free, and it stops everything. Call this at rest only.</summary>
    public void Update(int nowMs)
    {
        if (nowMs - _measuredMs is >= 0 and < IntervalMs) return;
        _measuredMs = nowMs;
        FreeBytes = (int)GC.Run(false);
    }
}
