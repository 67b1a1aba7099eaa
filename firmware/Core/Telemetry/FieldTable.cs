using System;
using static BioTrack.Core.Telemetry.FieldKind;

namespace BioTrack.Core.Telemetry;

/// <summary>
/// What each telemetry field means. Angles are counter-clockwise. Places are in the frame of the robot as it was
/// armed: x ahead, y to its left. A row is made when asked for, so the table takes none of the board's heap.
/// </summary>
internal static class FieldTable
{
    public static FieldInfo Describe(int field) => field switch
    {
        Field.TimeMs => new("time_ms", Input, 4, 1, "The robot's clock."),
        Field.LeftCount => new("left_count", Input, 4, 1, "Left encoder."),
        Field.RightCount => new("right_count", Input, 4, 1, "Right encoder."),
        Field.BatteryMillivolts => new("battery_mv", Input, 2, 1, "Battery voltage."),
        Field.HasFrame => new("has_frame", Input, 1, 1, "Whether a new frame came."),
        Field.FrameAgeMs => new("frame_age_ms", Input, 2, 1, "How old it was."),
        Field.LastTickMs => new("last_tick_ms", Input, 2, 1, "How long the tick before took."),
        Field.Orders => new("orders", Input, 1, 1,
            "Since the tick before, the sum of: 1 armed, then 2 steered, then 4 stopped."),
        Field.ManualSpeedMmps => new("manual_speed_mps", Input, 2, 1000, "The last speed ordered by hand."),
        Field.ManualTurnDegps => new("manual_turn_degps", Input, 2, 1, "The last turn ordered by hand."),

        Field.Zone => new("zone", Measurement, 1, 1,
            "What measured the target: 0 nothing, 1 fovea, 2 colour in the band, 3 motion."),
        Field.SeenColumn => new("seen_column_px", Measurement, 2, 16,
            "The middle of the target, from the frame's left edge."),
        Field.SeenHeight => new("seen_height_px", Measurement, 2, 16, "Its height in the frame."),
        Field.SeenWidth => new("seen_width_px", Measurement, 2, 16, "Its width in the frame."),
        Field.Resemblance => new("resemblance", Measurement, 1, 100, "λ: how like the target it looks."),
        Field.FoveaLeft => new("fovea_left_px", Measurement, 1, 1, "The window that was looked at closely."),
        Field.FoveaTop => new("fovea_top_px", Measurement, 1, 1, "Its top row."),
        Field.FoveaWidth => new("fovea_width_px", Measurement, 1, 1, "Its width; 0 when there was none."),
        Field.FoveaHeight => new("fovea_height_px", Measurement, 1, 1, "Its height."),
        Field.MotionColumn => new("motion_column_px", Measurement, 1, 1, "Where the chosen ESTMD response is."),
        Field.MotionResponse => new("motion_response", Measurement, 2, 1, "Its strength; 0 with none."),
        Field.ObstacleShare => new("obstacle_share", Measurement, 1, 100,
            "The share of the horizon that has the colour of the boxes."),
        Field.SeenTurnError => new("seen_turn_error_px", Measurement, 2, 100,
            "How much further the picture slid than the encoders say."),
        Field.SeenTurnTrust => new("seen_turn_trust", Measurement, 1, 100, "The weight that this deserves."),
        Field.OtherColumn => new("other_column_px", Measurement, 2, 16,
            "The middle of a second thing in the target's colours."),
        Field.OtherHeight => new("other_height_px", Measurement, 2, 16, "Its height; 0 with none."),
        Field.StrangerColumn => new("stranger_column_px", Measurement, 1, 1,
            "Where something of any colour stands in the way."),
        Field.StrangerDepth => new("stranger_depth_m", Measurement, 1, Field.BoxStepsPerMetre,
            "How far ahead it is; 0 with none."),
        >= Field.BoxColumns and < Field.BoxColumns + Field.Sectors =>
            new("box" + (field - Field.BoxColumns) + "_column_px", Measurement, 1, 1,
                "Where this sector was ranged; 0 if it was not."),
        >= Field.BoxRanges and < Field.BoxRanges + Field.Sectors =>
            new("box" + (field - Field.BoxRanges) + "_depth_m", Measurement, 1, Field.BoxStepsPerMetre,
                "How far ahead of the lens its obstacle is; 0 if the floor is clear."),

        Field.Mode => new("mode", Output, 1, 1,
            "0 idle, 1 manual, 2 search, 3 pursue, 4 recover, 5 encircle, 6 captured, 7 back off."),
        Field.Policy => new("policy", Output, 1, 1,
            "The policy on trial: 0 none, 1 last seen, 2 predicted, 3 search, 4 wait."),
        Field.ArmedBy => new("armed_by", Output, 1, 1, "0 nobody, 1 the host, 2 the button."),
        Field.StopReason => new("stop_reason", Output, 1, 1,
            "0 none, 1 boot, 2 asked, 3 link lost, 4 stale camera, 5 low battery, 6 stall, 7 fault."),
        Field.LeftDuty => new("left_duty", Output, 2, 1000, "Left motor, from -1 to 1."),
        Field.RightDuty => new("right_duty", Output, 2, 1000, "Right motor."),
        Field.X => new("x_m", Output, 2, 500, "Where the robot believes it is."),
        Field.Y => new("y_m", Output, 2, 500, "The same, to the left."),
        Field.Heading => new("heading_deg", Output, 2, 100, "Which way it believes it faces."),
        Field.HasTarget => new("has_target", Output, 1, 1, "Whether the next five fields hold an estimate."),
        Field.Bearing => new("bearing_deg", Output, 2, 100, "The target's direction now, from straight ahead."),
        Field.BearingSpread => new("bearing_sd_deg", Output, 2, 100, "Its standard deviation."),
        Field.Range => new("range_m", Output, 2, 1000, "The target's distance."),
        Field.TargetSpeed => new("target_speed_mps", Output, 2, 1000, "Its speed over the floor."),
        Field.TargetCourse => new("target_course_deg", Output, 2, 100, "The direction of that speed, as a heading."),

        Field.CameraTime => new("camera_ms", Timing, 2, 10, "Time to read the frame."),
        Field.SeeTime => new("see_ms", Timing, 2, 10, "Time for odometry and vision."),
        Field.EstimateTime => new("estimate_ms", Timing, 2, 10, "Time for the filter and the map."),
        Field.DecideTime => new("decide_ms", Timing, 2, 10, "Time for the mode."),
        Field.DriveTime => new("drive_ms", Timing, 2, 10, "Time for the supervisor, the wheels and this record."),
        Field.LinkTime => new("link_ms", Timing, 2, 10, "Time for the link."),

        Field.FreeHeapBytes => new("free_heap_bytes", Timing, 4, 1,
            "The heap left free by the last collection; 0 off a board."),
        Field.Fault => new("fault", Timing, 1, 1,
            "The last exception: 0 none, 1 memory, 2 null reference, 3 index, 4 input or output, 5 other."),

        Field.SeenBottom => new("seen_bottom_px", Measurement, 2, 16, "The row where the target's colours end."),
        Field.OtherBottom => new("other_bottom_px", Measurement, 2, 16, "The same for the second thing."),
        Field.Brightness => new("brightness", Measurement, 1, 1, "The frame's mean luma, from a few pixels."),
        Field.CandidateColumn => new("candidate_column_px", Measurement, 1, 1,
            "Where the last candidate for the target was."),
        Field.CandidateRejection => new("candidate_rejection", Measurement, 1, 1,
            "Why vision rejected it; see rejection."),

        Field.Rejection => new("rejection", Output, 1, 1,
            "Why it was rejected: 0 it was not, 1 colour, 2 second colour, 3 shape, 4 position, "
            + "5 still, 6 out of reach."),
        Field.HorizonRow => new("horizon_row_px", Output, 2, 100, "The horizon in the middle column, as tracked."),
        Field.CameraRoll => new("camera_roll_deg", Output, 2, 100, "Its slope; positive if lower at the right."),
        Field.WheelGain => new("wheel_gain", Output, 1, 100,
            "The wheels' speed over what the settings promise, as learned."),
        Field.WheelLag => new("wheel_lag_ms", Output, 2, 1, "The motors' time constant, as learned."),
        Field.WheelDeadBand => new("wheel_dead_band", Output, 2, 1000, "Their dead band, as learned."),
        Field.Warnings => new("warnings", Output, 1, 1,
            "What is far from its setting, as the sum of: 1 horizon, 2 exposure, 4 wheel model."),
        Field.TargetConfirmed => new("target_confirmed", Output, 1, 1,
            "Whether what it tracks has been seen to move."),
        Field.SureSectors => new("sure_sectors", Measurement, 2, 1,
            "A bit for each sector, from box0 up, whose obstacle needs no second scan to confirm it."),

        _ => throw new ArgumentOutOfRangeException(nameof(field)),
    };
}
