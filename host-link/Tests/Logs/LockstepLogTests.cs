using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Recording;

namespace BioTrack.HostLink.Tests.Logs;

public sealed class LockstepLogTests
{
    [Fact]
    public void Each_change_of_state_becomes_one_event_at_its_tick()
    {
        (int Orders, ArmedBy By, Mode Mode, StopReason Reason)[] states =
        [
            (0, ArmedBy.Nobody, Mode.Idle, StopReason.Boot),
            (Orders.Armed, ArmedBy.Host, Mode.Search, StopReason.None),
            (0, ArmedBy.Host, Mode.Search, StopReason.None),
            (0, ArmedBy.Host, Mode.Pursue, StopReason.None),
            (0, ArmedBy.Host, Mode.Pursue, StopReason.StaleCamera),
            (0, ArmedBy.Host, Mode.Recover, StopReason.None),
            (0, ArmedBy.Nobody, Mode.Idle, StopReason.Stall),
            (0, ArmedBy.Nobody, Mode.Idle, StopReason.Stall),
        ];
        var file = new MemoryStream();
        using (var writer = new LogWriter(file, "", SampleLog.Header))
        {
            var lockstep = new LockstepLog(writer);
            foreach ((int number, var state) in states.Index())
            {
                int[] values = new int[Field.Count];
                (values[Field.Orders], values[Field.ArmedBy]) = (state.Orders, (int)state.By);
                (values[Field.Mode], values[Field.StopReason]) = ((int)state.Mode, (int)state.Reason);
                lockstep.Write(new TickEntry(number, values) { TimeNs = number });
            }
        }

        using LogReader log = SampleLog.Open(file.ToArray());

        Assert.Equal(
            [
                "1 armed by the host", "1 mode: search", "3 mode: pursue", "4 paused: no frames from the camera",
                "5 resumed", "5 mode: recover", "6 stopped: a wheel is blocked",
            ],
            log.Entries().OfType<EventEntry>().Select(entry => $"{entry.TimeNs} {entry.Text}"));
    }
}
