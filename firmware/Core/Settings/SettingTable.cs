using System;

namespace BioTrack.Core.Settings;

/// <summary>The one table of settings. Rows are made on demand, so it takes none of the board's heap.</summary>
internal static class SettingTable
{
    public static SettingInfo Describe(int setting) => setting switch
    {
        Setting.TargetColours => new("target.colours", "", 0, 2, 2,
            "Known colours. With 0 the look is learned from motion."),
        Setting.LowerY => new("target.colour1_y", "level", 0, 255, 165,
            "Luma of the lower colour, or of the only one."),
        Setting.LowerU => new("target.colour1_u", "level", 0, 255, 50, "Its blue chroma."),
        Setting.LowerV => new("target.colour1_v", "level", 0, 255, 157, "Its red chroma."),
        Setting.UpperY => new("target.colour2_y", "level", 0, 255, 63, "Luma of the upper colour."),
        Setting.UpperU => new("target.colour2_u", "level", 0, 255, 187, "Its blue chroma."),
        Setting.UpperV => new("target.colour2_v", "level", 0, 255, 102, "Its red chroma."),
        Setting.TargetHeightMm => new("target.height_mm", "mm", 30, 300, 80,
            "Gives range from size."),
        Setting.TargetWidthMm => new("target.width_mm", "mm", 30, 400, 120, "The mean over all sides."),
        Setting.TargetSpeedMmps => new("target.speed_mmps", "mm/s", 50, 2000, 300, "Its usual speed."),

        Setting.ObstacleY => new("obstacle.colour_y", "level", 0, 255, 74, "Luma of the boxes."),
        Setting.ObstacleU => new("obstacle.colour_u", "level", 0, 255, 104, "Their blue chroma."),
        Setting.ObstacleV => new("obstacle.colour_v", "level", 0, 255, 201, "Their red chroma."),
        Setting.ObstacleHeightMm => new("obstacle.height_mm", "mm", 100, 1000, 250, "Gives range from the top edge."),
        Setting.ClearanceMm => new("obstacle.clearance_mm", "mm", 50, 400, 130,
            "From the middle of the robot to an obstacle that it passes."),

        Setting.FieldOfViewDeg => new("camera.view_deg", "deg", 30, 120, 60, "Horizontal field of view."),
        Setting.CameraHeightMm => new("camera.height_mm", "mm", 20, 200, 60, "From the floor to the lens."),
        Setting.HorizonRow => new("camera.horizon_row", "px", 24, 64, 48, "The first row below the horizon."),

        Setting.WheelTrackMm => new("drive.track_mm", "mm", 50, 400, 120, "Between the wheels."),
        Setting.CountsPerMetre => new("drive.counts_per_m", "1/m", 200, 100000, 5000,
            "Encoder counts for a metre of tread."),
        Setting.SlipPercent => new("drive.slip_percent", "%", 0, 30, 5, "The share of tread lost to slip."),
        Setting.FullSpeedMmps => new("drive.full_speed_mmps", "mm/s", 100, 2000, 500, "Wheel speed at full duty."),
        Setting.SpeedLimitMmps => new("drive.speed_limit_mmps", "mm/s", 50, 2000, 500,
            "The fastest that the robot drives."),
        Setting.TurnLimitDegps => new("drive.turn_limit_degps", "deg/s", 20, 360, 120, "The fastest that it turns."),
        Setting.DeadBandPermille => new("drive.dead_band_permille", "1/1000", 0, 600, 150,
            "The duty below which a motor stands still."),
        Setting.RampPermillePerS => new("drive.ramp_permille_per_s", "1/1000/s", 500, 20000, 6000,
            "How fast duty may rise. Lower it if the board browns out."),

        Setting.LowBatteryMillivolts => new("safety.low_battery_mv", "mV", 0, 15000, 6400,
            "Below this the robot disarms."),
        Setting.CameraTimeoutMs => new("safety.camera_timeout_ms", "ms", 200, 5000, 1000,
            "With no frame for this long it disarms. It pauses sooner, once a frame is overdue."),
        Setting.StallTimeoutMs => new("safety.stall_timeout_ms", "ms", 300, 10000, 2000,
            "With wheels blocked for this long it disarms."),

        Setting.LostBelowPercent => new("hap.th1_percent", "%", 0, 100, 20,
            "Below this resemblance the target counts as out of sight."),
        Setting.DoubtBelowPercent => new("hap.th2_percent", "%", 1, 100, 80,
            "Below this resemblance a measurement is doubted. A clear view gives about 90."),
        Setting.DoubtGain => new("hap.b", "", 1, 1000, 20,
            "B of r = B(1/λ - 1), in multiples of the variance of a sure measurement."),
        Setting.CoastMs => new("hap.coast_ms", "ms", 0, 5000, 400,
            "How long the filter steers alone before DEA takes over."),
        Setting.RecoverMs => new("dea.patience_ms", "ms", 500, 30000, 10000,
            "The time that a policy has to find the target."),
        Setting.MotionThreshold => new("estmd.threshold", "", 1, 10000, 55, "The weakest response worth a look."),
        Setting.LookMs => new("search.look_ms", "ms", 200, 3000, 600, "How long it watches for motion between turns."),
        Setting.AcceptPercent => new("search.accept_percent", "%", 1, 100, 50,
            "The resemblance that a target needs where none was expected."),
        Setting.IgnoreStill => new("pursue.ignore_still", "", 0, 1, 1,
            "Prefer what moves, and approach a still match after a full search. 0 takes the first match."),
        Setting.LeadPercent => new("pursue.lead_percent", "%", 0, 150, 40,
            "How far it aims ahead: 0 at the target, 100 at the meeting point."),
        Setting.CaptureMm => new("pursue.capture_mm", "mm", 150, 1000, 200,
            "This near, centre to centre, the target is caught and the robot stays with it."),

        Setting.UseEstmd => new("use.estmd", "", 0, 1, 1, "Find targets by their motion."),
        Setting.UseFovea => new("use.fovea", "", 0, 1, 1, "Look closely where the target is expected."),
        Setting.UseHap => new("use.hap", "", 0, 1, 1, "Filter and predict. With 0 each measurement is taken as it is."),
        Setting.UseDea => new("use.dea", "", 0, 1, 1,
            "Learn what to do on a loss. With 0 it always goes to where the target vanished."),
        Setting.UseEncircle => new("use.encircle", "", 0, 1, 1, "Go round boxes to look behind them."),

        Setting.LeftMotorReversed => new("wiring.left_motor_reversed", "", 0, 1, 0,
            "Set 1 if the left wheel turns backwards. `doctor` finds these out."),
        Setting.RightMotorReversed => new("wiring.right_motor_reversed", "", 0, 1, 0, "The same for the right."),
        Setting.LeftEncoderReversed => new("wiring.left_encoder_reversed", "", 0, 1, 0,
            "Set 1 if the left encoder counts down as its wheel turns forwards."),
        Setting.RightEncoderReversed => new("wiring.right_encoder_reversed", "", 0, 1, 0, "The same for the right."),
        Setting.BatteryTrimPermille => new("wiring.battery_trim_permille", "1/1000", 800, 1200, 1000,
            "The battery's true voltage over the converter's reading."),

        Setting.HorizonTrimPercent => new("camera.horizon_trim_percent", "%", -50, 50, 0,
            "The fraction of a row to add to camera.horizon_row."),
        Setting.PixelAspectPercent => new("camera.pixel_aspect_percent", "%", 50, 200, 100,
            "A square's height in the frame over its width. 133 if a 4:3 picture is squeezed."),
        Setting.CameraAheadMm => new("camera.ahead_mm", "mm", -100, 200, 0, "From the axle forward to the lens."),
        Setting.CameraFlip => new("camera.flip", "", 0, 1, 0, "Set 1 to have the camera swap top and bottom."),
        Setting.CameraMirror => new("camera.mirror", "", 0, 1, 0, "Set 1 to have the camera swap left and right."),
        Setting.LockExposure => new("camera.lock_exposure", "", 0, 1, 0,
            "Set 1 to hold the camera's exposure, gain and white balance."),
        Setting.TaughtBrightness => new("camera.brightness", "level", 0, 255, 0,
            "The picture's mean luma when the target was taught; 0 if not known."),

        Setting.MotorLagMs => new("drive.lag_ms", "ms", 10, 500, 80,
            "The motors' time constant. The robot refines it as it drives."),
        Setting.LinkTimeoutMs => new("safety.link_timeout_ms", "ms", 200, 5000, 200,
            "A robot that the host armed stops when it hears nothing for this long."),

        Setting.ColourBottomPercent => new("target.colour_bottom_percent", "%", 0, 80, 0,
            "Where its colours begin, as a fraction of its height: above dark wheels, say."),
        Setting.ColourTopPercent => new("target.colour_top_percent", "%", 20, 100, 100, "Where they end."),
        Setting.UseFloorScan => new("use.floor_scan", "", 0, 1, 1,
            "Find obstacles of any colour by where they meet the floor."),

        Setting.DeaAlphaPercent => new("dea.alpha_percent", "%", 100, 400, 120,
            "α: multiplies the weight of an advisor who was right."),
        Setting.DeaBetaPercent => new("dea.beta_percent", "%", 1, 400, 120,
            "β: the weight of the advisor that a right decision adds, if it found the target at once."),
        Setting.DeaDeltaPercent => new("dea.delta_percent", "%", 1, 400, 135,
            "δ: the weight of the advisor that a wrong decision adds, if it took all the time allowed."),
        Setting.DeaEpsilonPercent => new("dea.epsilon_percent", "%", 1, 400, 30,
            "ε: the weight of the advisor who advises a search, added when the target is not found nearby."),
        Setting.DeaPsiPercent => new("dea.psi_percent", "%", 1, 100, 80,
            "ψ: multiplies the weight of an advisor who was wrong."),
        Setting.WtmWindow => new("wtm.window", "losses", 1, 12, 12,
            "N: how many losses each matrix of advisors learns from."),
        Setting.FixedPolicy => new("dea.fixed_policy", "", 0, 4, 0,
            "Always take this policy: 1 last seen, 2 predicted, 3 search, 4 wait. With 0 DEA chooses."),

        Setting.ProcessNoiseMmps => new("hap.q_mmps", "mm/s", 10, 2000, 245,
            "Q, as the standard deviation of the change in the target's velocity over one second."),
        Setting.MeasurementNoisePercent => new("hap.r_percent", "%", 10, 1000, 100,
            "R, as a factor on the standard deviation of each measurement."),
        Setting.Estimator => new("estimator.kind", "", 0, 1, 0,
            "The target's filter: 0 HAP, 1 an ordinary Kalman filter."),
        Setting.TeamRole => new("team.role", "", 0, 1, 0,
            "0 pursuer. 1 searcher, which leaves a hidden target to the others and looks elsewhere."),

        _ => throw new ArgumentOutOfRangeException(nameof(setting)),
    };

    /// <summary>Whether only vision reads a setting, so that it cannot act in a replay without frames.</summary>
    public static bool NeedsFrames(int setting) => setting
        is (>= Setting.LowerY and <= Setting.UpperV)
        or (>= Setting.ObstacleY and <= Setting.ObstacleHeightMm)
        or Setting.MotionThreshold or Setting.UseFovea or Setting.UseFloorScan;
}
