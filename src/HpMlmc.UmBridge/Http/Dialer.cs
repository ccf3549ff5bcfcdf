using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace HpMlmc.UmBridge.Http;

/// <summary>Opens connections to one server: quickly in a crowd, and so that a vanished host is noticed.</summary>
internal sealed class Dialer
{
    // A healthy host answers within a round trip, also while its model is busy.
    private const int MostSilentSeconds = 20;

    // An attempt is overdue after this many times the length of the last one that succeeded.
    private const int Patience = 4;

    private static readonly TimeSpan LeastWait = TimeSpan.FromMilliseconds(10);

    private long _lastTicks;

    public static SocketsHttpHandler HandlerFor(Uri url) =>
        new()
        {
            UseProxy = !url.IsLoopback,

            // A redirect would carry the user's headers to another host.
            AllowAutoRedirect = false,
            ResponseHeaderEncodingSelector = (_, _) => Encoding.UTF8,
            ConnectTimeout = TimeSpan.FromSeconds(MostSilentSeconds),
            ConnectCallback = new Dialer().ConnectAsync,
        };

    private static async Task<Stream> OpenAsync(EndPoint to, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(to, cancellation).ConfigureAwait(false);
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, MostSilentSeconds);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, MostSilentSeconds);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    // The C++ server lets five connections wait and ignores more, which the system repeats only after a second.
    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext to, CancellationToken cancellation)
    {
        long firstWait = Math.Max(LeastWait.Ticks, Patience * Volatile.Read(ref _lastTicks));
        for (var wait = TimeSpan.FromTicks(firstWait); ; wait *= 2)
        {
            using var overdue = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            overdue.CancelAfter(wait);
            long since = Stopwatch.GetTimestamp();
            try
            {
                var stream = await OpenAsync(to.DnsEndPoint, overdue.Token).ConfigureAwait(false);
                Volatile.Write(ref _lastTicks, Stopwatch.GetElapsedTime(since).Ticks);
                return stream;
            }
            catch (Exception) when (overdue.IsCancellationRequested && !cancellation.IsCancellationRequested)
            {
                // Nothing has been sent yet, so starting over is safe.
            }
        }
    }
}
