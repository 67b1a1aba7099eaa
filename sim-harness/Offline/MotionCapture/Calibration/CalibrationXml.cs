using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using BioTrack.Files;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>Reads and writes flydra's calibration XML, which Braid uses too.</summary>
internal sealed class CalibrationXml
{
    public const string FileName = "calibration.xml";
    public const int MaxImageSide = 100_000;
    private const int MaxCharacters = 1 << 20;
    private const string RigTag = "multi_camera_reconstructor";
    private const string CameraTag = "single_camera_calibration";

    private readonly string source;

    private CalibrationXml(string source) => this.source = source;

    public static CameraRig Read(string path) => Read(InputFile.Open(path), path);

    /// <summary>Takes over the stream.</summary>
    public static CameraRig Read(Stream stream, string source)
    {
        using TextReader text = TextFile.Decode(stream);
        var settings = new XmlReaderSettings
        {
            MaxCharactersInDocument = MaxCharacters,
            DtdProcessing = DtdProcessing.Ignore,
        };
        try
        {
            using var reader = XmlReader.Create(text, settings);
            return new CalibrationXml(source).ToRig(XDocument.Load(reader, LoadOptions.SetLineInfo).Root!);
        }
        catch (XmlException e)
        {
            throw new InputException($"{source}: is not XML, or is over the limit of 1 MB: {e.Message}", e);
        }
    }

    public static void Write(string path, CameraRig rig) =>
        OutputFile.WriteText(path, writer => writer.WriteLine(ToText(rig)));

    public static string ToText(CameraRig rig) => new XElement(
        RigTag, rig.Cameras.Select(ToXml), new XElement("minimum_eccentricity", rig.MinEccentricity)).ToString();

    private static XElement ToXml(CalibratedCamera camera)
    {
        (Mat3 m, Vec3 t, LensModel lens) = (camera.Matrix, camera.Offset, camera.Lens);
        return new XElement(CameraTag,
            new XElement("cam_id", camera.Name),
            new XElement("calibration_matrix", $"{Row(m.X, t.X)}; {Row(m.Y, t.Y)}; {Row(m.Z, t.Z)}"),
            new XElement("resolution", $"{camera.Width} {camera.Height}"),
            new XElement("non_linear_parameters",
                new XElement("fc1", lens.FocalU), new XElement("fc2", lens.FocalV),
                new XElement("cc1", lens.Centre.U), new XElement("cc2", lens.Centre.V),
                new XElement("k1", lens.K1), new XElement("k2", lens.K2),
                new XElement("p1", lens.P1), new XElement("p2", lens.P2),
                lens.K3 == 0 ? null : new XElement("k3", lens.K3),
                new XElement("alpha_c", lens.Skew)));

        static string Row(Vec3 row, double last) => $"{row.X} {row.Y} {row.Z} {last}";
    }

    private CameraRig ToRig(XElement root)
    {
        if (Is(root, CameraTag)) return new CameraRig(source, [ToCamera(root)]);
        if (!Is(root, RigTag)) throw Fault(root, $"is not a flydra calibration, which starts with <{RigTag}>.");
        if (Child(root, "water") is XElement water) throw Fault(water, "refraction through water is not supported.");
        return new CameraRig(
            source,
            [.. root.Elements().Where(element => Is(element, CameraTag)).Select(ToCamera)],
            Number(root, "minimum_eccentricity", CameraRig.DefaultMinEccentricity));
    }

    private CalibratedCamera ToCamera(XElement camera)
    {
        string name = Required(camera, "cam_id").Value.Trim();
        if (name.Length == 0) throw Fault(camera, "<cam_id> is empty.");
        if (Number(camera, "scale_factor", 1) != 1)
            throw Fault(camera, $"camera '{name}' has a <scale_factor> other than 1; calibrate it in metres.");

        double[] p = Numbers(Required(camera, "calibration_matrix"), 12);
        XElement resolution = Required(camera, "resolution");
        double[] size = Numbers(resolution, 2);
        if (!size.All(side => double.IsInteger(side) && side is >= 1 and <= MaxImageSide))
            throw Fault(resolution, $"<resolution> needs two whole numbers from 1 to {MaxImageSide:N0}.");

        var matrix = new Mat3(new(p[0], p[1], p[2]), new(p[4], p[5], p[6]), new(p[8], p[9], p[10]));
        XElement? given = Child(camera, "non_linear_parameters");
        LensModel lens = given is null ? new LensModel(1, 1, default) : ToLens(given);
        Mat3 scale = given is null ? Mat3.Identity : FromRectified(given, lens);
        return new CalibratedCamera(
            name, (int)size[0], (int)size[1], scale * matrix, scale * new Vec3(p[3], p[7], p[11]), lens);
    }

    // The matrix may project into a rectified image, whose focal lengths and centre are fc1p, fc2p, cc1p and cc2p.
    private Mat3 FromRectified(XElement parameters, LensModel lens)
    {
        (double u, double v) = (Zoom("fc1"), Zoom("fc2"));
        return new Mat3(
            new(u, 0, lens.Centre.U - u * Number(parameters, "cc1p", lens.Centre.U)),
            new(0, v, lens.Centre.V - v * Number(parameters, "cc2p", lens.Centre.V)),
            Vec3.Up);

        double Zoom(string tag)
        {
            double focal = Number(parameters, tag, 0), rectified = Number(parameters, $"{tag}p", focal);
            return rectified == focal ? 1 : focal / rectified;
        }
    }

    private LensModel ToLens(XElement parameters)
    {
        var lens = new LensModel(Intrinsic("fc1"), Intrinsic("fc2"), new Pixel(Intrinsic("cc1"), Intrinsic("cc2")))
        {
            K1 = Number(parameters, "k1", 0),
            K2 = Number(parameters, "k2", 0),
            K3 = Number(parameters, "k3", 0),
            P1 = Number(parameters, "p1", 0),
            P2 = Number(parameters, "p2", 0),
            Skew = Number(parameters, "alpha_c", 0),
        };
        if (lens.FocalU != 0 && lens.FocalV != 0) return lens;

        // A linear calibration may fill these with any entries of its matrix, zeros too.
        if (lens.IsDistortionFree) return lens with { FocalU = 1, FocalV = 1 };
        throw Fault(parameters, "the lens is degenerate: <fc1> and <fc2> must not be 0.");

        double Intrinsic(string tag) => Numbers(Required(parameters, tag), 1)[0];
    }

    private double Number(XElement parent, string tag, double absent) =>
        Child(parent, tag) is XElement element ? Numbers(element, 1)[0] : absent;

    private double[] Numbers(XElement element, int count)
    {
        string[] words = element.Value.Replace(';', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (words.Length != count)
            throw Fault(element, $"<{element.Name.LocalName}> has {words.Length} numbers and needs {count}.");
        return [.. words.Select(word =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
                ? value
                : throw Fault(element, $"<{element.Name.LocalName}> holds '{word}', which is not a number."))];
    }

    private XElement Required(XElement parent, string tag) =>
        Child(parent, tag) ?? throw Fault(parent, $"<{parent.Name.LocalName}> lacks <{tag}>.");

    private XElement? Child(XElement parent, string tag) =>
        parent.Elements().Where(element => Is(element, tag)).ToArray() switch
        {
            [] => null,
            [XElement only] => only,
            [_, XElement second, ..] => throw Fault(second, $"<{tag}> is given twice."),
        };

    private static bool Is(XElement element, string tag) =>
        element.Name.LocalName.Equals(tag, StringComparison.OrdinalIgnoreCase);

    private InputException Fault(IXmlLineInfo position, string cause) =>
        new($"{source}, line {position.LineNumber}: {cause}");
}
