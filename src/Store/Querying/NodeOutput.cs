using System.Text;

namespace XPathSql.Querying;

/// <summary>
/// Where a node's markup and string-value go. They are written in many small synchronous writes, which a web server's stream
/// would refuse. So an asynchronous call buffers them here, and sends them in larger pieces.
/// </summary>
internal readonly struct NodeOutput
{
    private const int FullLength = 1 << 15;

    private readonly (StringBuilder Text, TextWriter Target)[] buffers;
    private readonly CancellationToken token;

    private NodeOutput(TextWriter? xml, TextWriter? value, (StringBuilder, TextWriter)[] buffers, CancellationToken token) =>
        (Xml, Value, this.buffers, this.token) = (xml, value, buffers, token);

    public TextWriter? Xml { get; }

    public TextWriter? Value { get; }

    public bool IsFull => Array.Exists(buffers, buffer => buffer.Text.Length >= FullLength);

    public static NodeOutput Direct(TextWriter? xml, TextWriter? value) => new(xml, value, [], default);

    public static NodeOutput Buffered(TextWriter? xml, TextWriter? value, CancellationToken cancellationToken)
    {
        List<(StringBuilder, TextWriter)> buffers = [];
        var forXml = Before(xml);
        var forValue = value == xml ? forXml : Before(value);
        return new(forXml, forValue, [.. buffers], cancellationToken);

        TextWriter? Before(TextWriter? target)
        {
            if (target is null || target.GetType() == typeof(StringWriter))
                return target;
            var buffer = new StringWriter();
            buffers.Add((buffer.GetStringBuilder(), target));
            return buffer;
        }
    }

    public async ValueTask SendAsync()
    {
        foreach (var (text, target) in buffers)
        {
            await target.WriteAsync(text, token).ConfigureAwait(false);
            text.Clear();
        }
    }
}
