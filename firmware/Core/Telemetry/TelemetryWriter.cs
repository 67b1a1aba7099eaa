using BioTrack.Core.Common;
using BioTrack.Core.Drive;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Safety;

namespace BioTrack.Core.Telemetry;

/// <summary>The record of the last tick, as whole numbers. <see cref="FieldTable"/> says what each one means.</summary>
internal sealed class TelemetryWriter
{
    /// <summary>Indexed by <see cref="Field"/>. Each value fits its field's bytes.</summary>
    public readonly int[] Values = new int[Field.Count];

    public void WriteInputs(SensorInputs inputs, OperatorCommand orders)
    {
        int[] values = Values;
        values[Field.TimeMs] = inputs.TimeMs;
        values[Field.LeftCount] = inputs.LeftCount;
        values[Field.RightCount] = inputs.RightCount;
        values[Field.BatteryMillivolts] = Scalar.ToShort(inputs.BatteryMillivolts);
        values[Field.HasFrame] = inputs.HasFrame ? 1 : 0;
        values[Field.FrameAgeMs] = Scalar.ToShort(inputs.FrameAgeMs);
        values[Field.LastTickMs] = Scalar.ToShort(inputs.LastTickMs);
        values[Field.Orders] = (orders.Armed ? Orders.Armed : 0) | (orders.Steered ? Orders.Steered : 0)
            | (orders.Stopped ? Orders.Stopped : 0);
        values[Field.ManualSpeedMmps] = orders.SpeedMmps;
        values[Field.ManualTurnDegps] = orders.TurnDegps;
    }

    public void WriteEstimate(StateEstimator estimator)
    {
        const float PerRadian = 100 / Angle.Degree;
        int[] values = Values;
        Odometry odometry = estimator.Odometry;
        values[Field.X] = Scalar.ToShort(odometry.X * 500);
        values[Field.Y] = Scalar.ToShort(odometry.Y * 500);
        values[Field.Heading] = Scalar.ToShort(odometry.Heading * PerRadian);
        TargetTrack target = estimator.Target;
        System.Array.Clear(values, Field.HasTarget, Field.TargetCourse + 1 - Field.HasTarget);
        if (!target.Exists) return;
        values[Field.HasTarget] = 1;
        values[Field.Bearing] = Scalar.ToShort(Angle.Wrap(estimator.TargetDirection - odometry.Heading) * PerRadian);
        values[Field.BearingSpread] = Scalar.ToShort(Scalar.Root(target.Direction.Variance) * PerRadian);
        values[Field.Range] = Scalar.ToShort(estimator.TargetRangeM * 1000);
        values[Field.TargetSpeed] = Scalar.ToShort(target.SpeedMps * 1000);
        values[Field.TargetCourse] = Scalar.ToShort(Angle.Of(target.VelocityX, target.VelocityY) * PerRadian);
    }

    public void WriteOutputs(Mode mode, Policy policy, Supervisor supervisor, DifferentialDrive drive)
    {
        int[] values = Values;
        values[Field.Mode] = (int)mode;
        values[Field.Policy] = (int)policy;
        values[Field.ArmedBy] = (int)supervisor.ArmedBy;
        values[Field.StopReason] = (int)supervisor.Reason;
        values[Field.LeftDuty] = drive.Left.DutyPermille;
        values[Field.RightDuty] = drive.Right.DutyPermille;
    }
}
