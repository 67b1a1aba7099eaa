using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.Sim.Tests.Offline.MotionCapture.Live;

/// <summary>Streams grey pictures of the spot on a loopback port, as YUV4MPEG, until it is told to fail.</summary>
internal sealed class NetworkCamera : IDisposable
{
    private const int PeriodMs = 50;

    private static readonly Stopwatch Clock = Stopwatch.StartNew();

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CalibratedCamera camera;
    private readonly Thread thread;
    private volatile bool isDisposed;

    public NetworkCamera(CalibratedCamera camera)
    {
        this.camera = camera;
        listener.Start();
        Option = $"{camera.Name}=tcp://{listener.LocalEndpoint}";
        thread = new Thread(Serve) { IsBackground = true };
        thread.Start();
    }

    /// <summary>What to give --camera.</summary>
    public string Option { get; }

    /// <summary>Closes every connection.</summary>
    public bool IsOff { get; set; }

    /// <summary>Keeps its connection, and sends nothing.</summary>
    public bool IsFrozen { get; set; }

    public void Dispose()
    {
        isDisposed = true;
        listener.Dispose();
        thread.Join();
    }

    private void Serve()
    {
        while (!isDisposed)
        {
            try
            {
                using Socket client = listener.AcceptSocket();
                client.NoDelay = true;
                if (!IsOff) Stream(client);
            }
            catch (Exception e) when (e is SocketException or InvalidOperationException)
            {
                // The client has gone, or the test is over.
            }
        }
    }

    private void Stream(Socket client)
    {
        client.Send(Encoding.ASCII.GetBytes(
            $"YUV4MPEG2 W{camera.Width} H{camera.Height} F{1000 / PeriodMs}:1 Ip A1:1 Cmono XCOLORRANGE=FULL\n"));
        while (!isDisposed && !IsOff)
        {
            Thread.Sleep(PeriodMs - (int)(Clock.ElapsedMilliseconds % PeriodMs));
            byte[] rgb = SpotFootage.Picture(camera, Clock.Elapsed.TotalSeconds / 5).Pixels;
            if (!IsFrozen) client.Send([.. "FRAME\n"u8, .. rgb.Where((_, at) => at % 3 == 0)]);
        }
    }
}
