using BioTrack.Core.Common;

namespace BioTrack.Core.Telemetry;

/// <summary>
/// Writes the tick's messages as one record of whole numbers. <see cref="FieldTable"/> says what each means.
/// </summary>
internal sealed class TelemetryWriter
{
    private const float StepsPerRadian = 100 / Angle.Degree, PlaceStepsPerM = 500;

    /// <summary>Indexed by <see cref="Field"/>. Each value fits its field's bytes.</summary>
    public readonly int[] Values = new int[Field.Count];

    public void WriteInputs(SensorInputs inputs, OperatorCommand orders, Measurements seen)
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
        MeasurementFields.Write(seen, values);
    }

    public void WriteEstimate(StateEstimate state)
    {
        int[] values = Values;
        RobotState robot = state.Robot;
        DriveState drive = state.Drive;
        TargetState target = state.Target;
        values[Field.X] = Scalar.ToShort(robot.X * PlaceStepsPerM);
        values[Field.Y] = Scalar.ToShort(robot.Y * PlaceStepsPerM);
        values[Field.Heading] = Scalar.ToShort(robot.Heading * StepsPerRadian);
        values[Field.HorizonRow] = (int)(state.HorizonRow * 100);
        values[Field.CameraRoll] = (int)(state.Roll * StepsPerRadian);
        values[Field.WheelGain] = (int)((drive.Left.Gain + drive.Right.Gain) * 50);
        values[Field.WheelLag] = (int)((drive.LagS * 1000) + 0.5f);
        values[Field.WheelDeadBand] = (int)((drive.Left.DeadBandPermille + drive.Right.DeadBandPermille) * 0.5f);
        values[Field.Warnings] = (int)state.Warnings;
        values[Field.Rejection] = (int)target.Rejection;
        values[Field.TargetConfirmed] = target.Confirmed ? 1 : 0;
        System.Array.Clear(values, Field.HasTarget, Field.TargetCourse + 1 - Field.HasTarget);
        if (!target.Exists) return;
        values[Field.HasTarget] = 1;
        values[Field.Bearing] = Scalar.ToShort(Angle.Wrap(target.Direction - robot.Heading) * StepsPerRadian);
        values[Field.BearingSpread] = Scalar.ToShort(target.DirectionSigma * StepsPerRadian);
        values[Field.Range] = Scalar.ToShort(target.RangeM * 1000);
        values[Field.TargetSpeed] = Scalar.ToShort(target.SpeedMps * 1000);
        values[Field.TargetCourse] = Scalar.ToShort(Angle.Of(target.VelocityX, target.VelocityY) * StepsPerRadian);
    }

    public void WriteOutputs(ModeStatus mode, ArmedBy armedBy, StopReason stopReason, MotorOutput motors)
    {
        int[] values = Values;
        values[Field.Mode] = (int)mode.Mode;
        values[Field.Policy] = (int)mode.Policy;
        values[Field.ArmedBy] = (int)armedBy;
        values[Field.StopReason] = (int)stopReason;
        values[Field.LeftDuty] = motors.LeftPermille;
        values[Field.RightDuty] = motors.RightPermille;
    }
}
