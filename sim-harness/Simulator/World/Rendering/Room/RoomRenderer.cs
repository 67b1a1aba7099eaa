using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>A furnished, lit room through a real camera, drawn column by column: wall, floor, bodies, sensor.</summary>
internal sealed class RoomRenderer : IRenderer
{
    private readonly CameraSpec _camera;
    private readonly LightSpec _light;
    private readonly ColumnGrid _grid;
    private readonly Shadows _shadows;
    private readonly WallPass _walls;
    private readonly FloorPass _floor;
    private readonly PartPass _parts;
    private readonly ImageSensor _sensor;
    private readonly Vector4[] _column;

    public RoomRenderer(Scenario scenario, Backdrop backdrop, int seed, int side)
    {
        (_camera, _light) = (scenario.Camera, scenario.Room.Light);
        _grid = new ColumnGrid(Pinhole.Of(_camera.Optics), side);
        _shadows = new Shadows(_grid, scenario.ArenaSizeM / 2, _light.SillM);
        _walls = new WallPass(scenario, backdrop, seed, _grid);
        _floor = new FloorPass(scenario, backdrop, seed, _grid, _shadows);
        _parts = new PartPass(_grid, _shadows, _floor, _camera.ExposureMs / 1000);
        _sensor = new ImageSensor(_camera.Sensor, _light, _grid);
        _column = new Vector4[side];
    }

    public Vector4[] Draw(Chassis robot, Body[] bodies, long timeMs)
    {
        float turnPerMs = robot.TurnRate / 1000;
        _grid.Aim(robot.Pitch, turnPerMs * _camera.ExposureMs, turnPerMs * _camera.Sensor.ReadoutMs);
        Vector2 ahead = Planar.Direction(robot.Pose.Heading);
        var lens = new LensPose(robot.Pose.Position + (ahead * _camera.Optics.AheadM), ahead);
        var light = new Lighting(_light, robot.Pose.Heading);
        _shadows.Prepare(lens, light, bodies);
        _floor.Prepare(lens, light);
        _parts.Prepare(lens, light, bodies);

        for (int index = 0; index < _grid.Columns; index++)
        {
            float wallDepthM = _walls.Draw(index, lens, light, _column);
            _floor.Draw(index, wallDepthM, _column);
            _parts.Draw(index, _column);
            _sensor.Add(index, _column);
        }

        return _sensor.Read(timeMs);
    }
}
