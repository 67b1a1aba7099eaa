using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World.Actors;

/// <summary>What the target knows: where it would be out of the pursuer's sight, and where in it.</summary>
internal sealed class CoverPlanner(Simulation world, Body target, Pursuers pursuers)
{
    private const float ClearanceM = 0.02f, StandOffM = 0.08f;

    // Reckoned as extra metres of way, when choosing a row.
    private const float SameRowCostM = 0.8f, TowardPursuerCost = 1.5f;

    private const float RingStepM = 0.1f, DoublingBackCostM = 0.12f;
    private const int Rings = 10, Spokes = 16;

    private RoutePlanner Routes => field ??= new RoutePlanner(world.FixedObstacles, target.RadiusM + ClearanceM);

    private float LimitM => (world.Scenario.ArenaSizeM / 2) - target.RadiusM - StandOffM;

    private Vector2 Pursuer => pursuers.Nearest.From;

    /// <summary>The row that is quickest to get behind without running at the pursuer.</summary>
    public Body? ChooseRow(Body? lastUsed) => world.Bodies.Where(CanHide).MinBy(row =>
    {
        (Vector2 next, float lengthM) = RouteBehind(row);
        float closingM = MathF.Max(0, target.Pose.DistanceTo(Pursuer) - Vector2.Distance(next, Pursuer));
        return lengthM + (TowardPursuerCost * closingM) + (row == lastUsed ? SameRowCostM : 0);
    });

    /// <summary>The row that stands between the pursuer and the target, nearest to the target.</summary>
    public Body? RowBefore() => world.Bodies
        .Where(row => CanHide(row) && row.Footprint.Blocks(Pursuer, target.Position))
        .MinBy(row => row.Footprint.DistanceTo(target.Position));

    /// <summary>
    /// The other row that lies most nearly straight away from the pursuer, and so longest in the shadow.
    /// </summary>
    public Body? RowBeyond(Body present) => world.Bodies.Where(row => CanHide(row) && row != present)
        .MaxBy(row => Vector2.Dot((row.Position - target.Position).Unit(), (target.Position - Pursuer).Unit()));

    /// <summary>
    /// A place level with a row's far side, some way out from its edge. Both directions are unit vectors.
    /// </summary>
    public Vector2 Beside(Body row, Vector2 away, Vector2 outward, float beyondM)
    {
        Vector2 place = row.Position + (away * (row.Footprint.Reach(away) + target.RadiusM + StandOffM))
            + (outward * (row.Footprint.Reach(outward) + beyondM));
        return place.Within(LimitM);
    }

    public (Vector2 Next, float LengthM) RouteTo(Vector2 place) => Routes.Route(target.Position, place);

    /// <summary>The way to a place far back in a row's shadow, which leads into the shadow at a slant.</summary>
    public (Vector2 Next, float LengthM) RouteFarBehind(Body row, float beyondM)
    {
        Vector2 away = (row.Position - Pursuer).Unit();
        float depthM =
            MathF.Max(row.Footprint.Reach(away), Vector2.Dot(target.Position - row.Position, away)) + beyondM;
        return RouteTo((row.Position + (away * depthM)).Within(LimitM));
    }

    /// <summary>The way to the middle of a row's shadow, close behind it.</summary>
    public (Vector2 Next, float LengthM) RouteBehind(Body row)
    {
        Vector2 away = (row.Position - Pursuer).Unit();
        Footprint grown = row.Footprint.Grown(target.RadiusM + StandOffM);
        Vector2 outside = row.Position + (away * grown.HalfSize.Length());
        return Routes.Route(target.Position, outside - (away * grown.Hit(outside, -away, out _)));
    }

    /// <summary>The nearest place in plain sight that a straight run reaches, ahead rather than behind.</summary>
    public Vector2? WayOut()
    {
        (Vector2? Place, float CostM) best = (null, float.MaxValue);
        float limitM = (world.Scenario.ArenaSizeM / 2) - target.RadiusM;
        for (int spoke = 0; spoke < Spokes; spoke++)
        {
            Vector2 local = Planar.Direction(MathF.Tau * spoke / Spokes);
            for (int ring = 1; ring <= Rings; ring++)
            {
                float costM = (ring * RingStepM) + (DoublingBackCostM * (1 - local.X));
                Vector2 place = target.Position + (local.OutOf(target.Footprint.Axis) * ring * RingStepM);
                if (costM >= best.CostM || place != place.Within(limitM)) break;
                if (!pursuers.Nearest.IsScreened(place) && Routes.IsFree(target.Position, place)) best = (place, costM);
            }
        }

        return best.Place;
    }

    private static bool CanHide(Body body) => body is { Kind: BodyKind.Box, Shape: not (Shape.Leg or Shape.Shoe) };
}
