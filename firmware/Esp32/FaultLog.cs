using System;
using System.IO;
using BioTrack.Core.Telemetry;

namespace BioTrack.Esp32;

/// <summary>The values of <see cref="Field.Fault"/>.</summary>
internal enum FaultKind { None, OutOfMemory, NullReference, IndexOutOfRange, InputOutput, Other }

/// <summary>
/// Keeps the exception that stopped the robot: its kind for telemetry, and its text for the board's own USB socket.
/// </summary>
internal sealed class FaultLog
{
    /// <summary>A fault may recur on every pass, and printing each would leave no time for the link.</summary>
    private const int PrintIntervalMs = 1000;

    private int _printedMs;

    public FaultKind Last { get; private set; }

    public void Record(Exception fault, int nowMs)
    {
        bool isDue = Last == FaultKind.None || nowMs - _printedMs >= PrintIntervalMs;
        Last = fault switch
        {
            OutOfMemoryException => FaultKind.OutOfMemory,
            NullReferenceException => FaultKind.NullReference,
            IndexOutOfRangeException => FaultKind.IndexOutOfRange,
            IOException => FaultKind.InputOutput,
            _ => FaultKind.Other,
        };
        if (!isDue) return;
        _printedMs = nowMs;
        try
        {
            Console.WriteLine(fault.ToString());
            Console.WriteLine(fault.StackTrace ?? "");
        }
        catch (OutOfMemoryException)
        {
            // The text needs heap. Telemetry still has the kind.
        }
    }
}
