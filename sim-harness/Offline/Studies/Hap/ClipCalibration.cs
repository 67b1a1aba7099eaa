using BioTrack.Files;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Studies.Hap;

/// <summary>Finds R, th2 and B for a video of the user's.</summary>
internal static class ClipCalibration
{
    public static StudyResult Run(string path, Box target, StudySettings settings)
    {
        const int Passes = 3;
        Clip Pass(int index) => Clip.Open(path, target, settings.Stage(index, Passes).Progress);

        List<float>[] traces = Pass(0).Resemblances([FilterTuning.MeanShiftAlone, .. FilterTuning.KalmanChoices]);
        float th2 = HapCalibration.Threshold(traces[0]) ?? throw new InputException(
            $"{path}: the target's resemblance never falls sharply. Use a clip in which it is hidden for a while.");
        FilterTuning kalman = HapCalibration.Best(FilterTuning.KalmanChoices, [traces[1..]]);
        FilterTuning[] choices = kalman.HapChoices(th2);
        List<float>[] hapTraces = Pass(1).Resemblances(choices);
        FilterTuning hap = HapCalibration.Best(choices, [hapTraces]);

        List<float> trace = hapTraces[Array.IndexOf(choices, hap)];
        int Identified(List<float> resemblances) => resemblances.Count(value => value >= th2);
        bool regained = trace[^1] >= th2;
        return new StudyResult(
            [
                HapCalibration.ThresholdRow(th2),
                new("B, calibrated from a clip, ends on the target", "no value given", $"{hap.DoubtGain} R", regained),
            ],
            [HapCalibration.Draw(Pass(2), hap)])
        {
            Notes =
            [
                $"With {hap}, HAP identifies the target in {Identified(trace)} of {trace.Count} frames; " +
                $"mean shift alone identifies it in {Identified(traces[0])}.",
                regained
                    ? $"As the robot's settings: --set hap.th2_percent={th2 * 100:0} --set hap.b={hap.DoubtGain}"
                    : "The target is not identified in the last frame. Use a clip that ends with it in sight.",
            ],
        };
    }
}
