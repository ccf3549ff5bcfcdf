using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace HpMlmc.UmBridge.Tests;

/// <summary>Just enough HTTP on loopback, in a server that can go away and come back on the same port.</summary>
internal abstract class LoopbackServer : IDisposable
{
    /// <summary>In place of a status: a C++ model has thrown, and that server sends the text in a header.</summary>
    public const int Thrown = 2;

    private readonly ConcurrentDictionary<Socket, bool> _clients = [];
    private readonly EndPoint _address;
    private Socket _port = Bind(new IPEndPoint(IPAddress.Loopback, 0));

    protected LoopbackServer()
    {
        _address = _port.LocalEndPoint;
        Start();
    }

    public Uri Url => new($"http://{_address}/");

    /// <summary>The header lines of each request.</summary>
    public ConcurrentQueue<string[]> Requests { get; } = [];

    /// <summary>How long a body trails its headers on a connection that is kept alive.</summary>
    public TimeSpan Stall { get; init; }

    public void Start()
    {
        _port.Listen();
        _ = AcceptAsync(_port);
    }

    /// <summary>Drops every connection and refuses new ones. The port stays bound, so nothing else takes it.</summary>
    public void Stop()
    {
        _port.Dispose();
        _port = Bind(_address);
        DropConnections();
    }

    public async Task StopDuringAsync(Task outage)
    {
        Stop();
        await outage;
        Start();
    }

    public void DropConnections() => _clients.Keys.ToList().ForEach(client => client.Dispose());

    public void Dispose()
    {
        _port.Dispose();
        DropConnections();
    }

    /// <summary>A status and a body. Status 0 drops the connection, and status 1 drops it within the body.</summary>
    protected abstract Task<(int Status, string Body)> AnswerAsync(string endpoint, string body);

    private static Socket Bind(EndPoint address)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
        socket.Bind(address);
        return socket;
    }

    private async Task AcceptAsync(Socket listener)
    {
        while (true)
        {
            var client = await listener.AcceptAsync();
            (client.NoDelay, _clients[client]) = (true, true);
            _ = Task.Run(() => ServeAsync(client)).ContinueWith(_ => _clients.TryRemove(client, out bool _));
        }
    }

    private async Task ServeAsync(Socket client)
    {
        using var reader = new StreamReader(new NetworkStream(client, ownsSocket: true));
        bool keepAlive = true;
        while (keepAlive && await reader.ReadLineAsync() is { } start)
        {
            List<string> headers = [];
            char[] body = [];
            while (await reader.ReadLineAsync() is { Length: > 0 } header)
            {
                headers.Add(header);
                body = header.StartsWith("Content-Length:") ? new char[int.Parse(header[15..])] : body;
            }

            if (body.Length > 0)
            {
                await reader.ReadBlockAsync(body);
            }

            Requests.Enqueue([.. headers]);
            string endpoint = start.Split(' ')[1][1..];
            var (status, text) = await AnswerAsync(endpoint, new string(body));
            if (status == 0)
            {
                return;
            }

            string more = status == Thrown ? $"EXCEPTION_WHAT: {text}\r\n" : "";
            (status, text) = status == Thrown ? (500, "") : (status, text);
            bool cut = status == 1;
            keepAlive = !cut && !headers.Contains("Connection: close");
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            await client.SendAsync(
                Encoding.UTF8.GetBytes(
                    $"HTTP/1.1 {(cut ? 200 : status)} X\r\nContent-Length: {bytes.Length + (cut ? 1 : 0)}\r\n"
                        + (keepAlive ? "" : "Connection: close\r\n")
                        + more
                        + "\r\n"
                )
            );
            await Task.Delay(keepAlive ? Stall : TimeSpan.Zero);
            await client.SendAsync(bytes);
        }
    }
}
