using System.Numerics;
using BioTrack.Media;
using Response = BioTrack.VideoTracking.Boxes.MotionDetectors.Response;

namespace BioTrack.VideoTracking.Boxes.Particles;

/// <summary>
/// Algorithm 1 of Guo 2015: a particle filter whose particles are moved by an insect's motion detectors.
/// </summary>
internal sealed class ParticleTracker : IBoxTracker
{
    private const int Particles = 400;

    /// <summary>η and U: frames between global searches, and between updates of the template.</summary>
    private const int GlobalSearchFrames = 10, UpdateFrames = 3;

    /// <summary>σ of equation 6, whose variance the paper gives as 0.001.</summary>
    private const float ScaleNoise = 0.0316f;

    private const float LeastScale = 0.3f, MostScale = 3;

    /// <summary>σ of equation 7, in target sizes.</summary>
    private const float PositionNoise = 0.1f;

    /// <summary>A particle's weight is e to the power of this times its similarity.</summary>
    private const float Sharpness = 100;

    /// <summary>
    /// Taken off a distant place's similarity while the target is not lost, or a crowd would steal the track.
    /// </summary>
    private const float JumpCost = 0.1f;

    /// <summary>Bounds the cost of a global search in a large frame where everything moves.</summary>
    private const int MostGlobalPlaces = 4000;

    private readonly Box first;
    private readonly Random random;
    private readonly MotionDetectors motion;
    private readonly SpatialHistogram histogram;
    private readonly AnchoredTemplate template;
    private readonly LossDetector loss = new();
    private readonly float[] similarities = new float[Particles];
    private Box[] particles;
    private Box estimate;
    private int frames;

    public ParticleTracker(RgbImage frame, Box box, int seed)
    {
        first = estimate = box;
        random = new Random(seed);
        motion = new MotionDetectors(frame);
        histogram = new SpatialHistogram(frame);
        template = new AnchoredTemplate(histogram.Describe(frame, box));
        particles = [.. Enumerable.Repeat(box, Particles)];
    }

    public bool IsLost => loss.IsLost;

    /// <summary>The best particle's similarity.</summary>
    public float Confidence { get; private set; } = 1;

    public Box Track(RgbImage frame)
    {
        frames++;
        motion.Add(frame);
        List<Response> responses = motion.Respond(estimate);
        SearchLocally(frame, new VelocityField(responses, estimate.Scaled(2)));
        loss.Update(similarities);
        if (IsLost || frames % GlobalSearchFrames == 0) SearchGlobally(frame, responses);
        estimate = particles[Array.IndexOf(similarities, similarities.Max())];
        Confidence = Math.Clamp(similarities.Max(), 0, 1);
        Resample();

        // What hides the target must not become its template.
        if (frames % UpdateFrames == 0 && similarities.Max() > LossDetector.ValidSimilarity)
            template.Add(histogram.Describe(frame, estimate));
        return estimate;
    }

    /// <summary>Equations 6 and 7.</summary>
    private void SearchLocally(RgbImage frame, VelocityField velocities)
    {
        for (int i = 0; i < Particles; i++)
        {
            Box box = particles[i];
            Vector2 step = velocities.Draw(box, random) + PositionNoise * box.Size * new Vector2(Normal(), Normal());
            float scale = Math.Clamp(box.Width / first.Width + ScaleNoise * Normal(), LeastScale, MostScale);
            box = first.Scaled(scale).At(box.CentreX + step.X, box.CentreY + step.Y);
            particles[i] = box.CentredWithin(frame.Width, frame.Height);
            similarities[i] = histogram.Similarity(frame, particles[i], template.Fractions);
        }
    }

    /// <summary>Tries a box wherever a detector responds. One that beats the worst particle takes its place.</summary>
    private void SearchGlobally(RgbImage frame, List<Response> responses)
    {
        Array.Sort(similarities, particles);
        int worst = 0;
        float cost = IsLost ? 0 : JumpCost;
        var places = responses
            .OrderByDescending(response => response.Output.LengthSquared()).Take(MostGlobalPlaces)
            .Select(response => estimate.At(response.X, response.Y))
            .Select(box => (Box: box, Similarity: histogram.Similarity(frame, box, template.Fractions) - cost))
            .OrderByDescending(place => place.Similarity);
        foreach ((Box box, float similarity) in places.Take(Particles / 2))
        {
            if (similarity <= similarities[worst]) break;
            (particles[worst], similarities[worst]) = (box, similarity);
            worst++;
        }
    }

    /// <summary>Systematic resampling: one random number places an even comb over the weights.</summary>
    private void Resample()
    {
        float best = similarities.Max();
        float[] weights = [.. similarities.Select(similarity => MathF.Exp(Sharpness * (similarity - best)))];
        float spacing = weights.Sum() / Particles, offset = random.NextSingle(), passed = weights[0];
        var offspring = new Box[Particles];
        for (int i = 0, parent = 0; i < Particles; i++)
        {
            while (passed < (i + offset) * spacing && parent < Particles - 1) passed += weights[++parent];
            offspring[i] = particles[parent];
        }

        particles = offspring;
    }

    private float Normal() => (float)MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
}
