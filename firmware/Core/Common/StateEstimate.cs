namespace BioTrack.Core.Common;

/// <summary>All that the robot knows of itself and its surroundings. The state estimator writes it.</summary>
internal sealed class StateEstimate
{
    public readonly RobotState Robot = new();
    public readonly DriveState Drive = new();
    public readonly TargetState Target = new();
    public readonly ObstacleState Obstacles = new();

    /// <summary>The horizon's row in the middle column, and the camera's roll.</summary>
    public float HorizonRow, Roll;

    public Warnings Warnings;
}
