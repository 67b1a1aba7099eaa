namespace BioTrack.Studies;

internal interface IFigure
{
    /// <summary>Writes the figure as a PNG file and returns its path.</summary>
    string Save(string folder);
}
