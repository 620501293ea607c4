using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using PuppeteerSharp;

namespace SignFull.Tests;

/// <summary>One tab of a headless Chromium, with calls that block, for Pester.</summary>
public sealed class Browser : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly IBrowser _browser;
    private readonly IPage _page;
    private readonly string _downloads;
    private readonly ConcurrentQueue<string> _problems = [];
    private string _address = "";

    /// <param name="folder">For the profile and downloads.</param>
    public Browser(string program, string folder)
    {
        _downloads = Directory.CreateDirectory(Path.Combine(folder, "downloads")).FullName;

        // Chromium refuses to start its sandbox as root.
        bool isRoot = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows();
        _browser = Wait(Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = program,
            UserDataDir = Path.Combine(folder, "profile"),
            Timeout = (int)Patience.TotalMilliseconds,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update",
                "--disable-sync", "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
                .. isRoot ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        }));
        try
        {
            _page = Wait(_browser.NewPageAsync());
            _page.DefaultTimeout = (int)Patience.TotalMilliseconds;
            Wait(_page.Client.SendAsync(
                "Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = _downloads }));
            Listen();
        }
        catch
        {
            _browser.Dispose();
            throw;
        }
    }

    public void Open(string path, int width = 1280, int height = 900, string scheme = "light")
    {
        Wait(_page.SetViewportAsync(new() { Width = width, Height = height }));
        Wait(_page.EmulateMediaFeaturesAsync(
            [new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = scheme }]));
        _address = new Uri(Path.GetFullPath(path)).AbsoluteUri;
        Wait(_page.GoToAsync(_address));
    }

    /// <returns>A number, a string, a Boolean or null.</returns>
    public object? Evaluate(string expression) => Wait(_page.EvaluateExpressionAsync<JsonElement?>(expression)) switch
    {
        { ValueKind: JsonValueKind.Number } number => number.GetDouble(),
        { ValueKind: JsonValueKind.True or JsonValueKind.False } truth => truth.GetBoolean(),
        var other => other?.ToString(),
    };

    public string[] Texts(string selector) => Wait(_page.EvaluateFunctionAsync<string[]>(
        "selector => Array.from(document.querySelectorAll(selector), node => node.textContent)", selector));

    /// <summary>With the mouse, so that a covered or hidden control is missed.</summary>
    public void Click(string selector)
    {
        Wait(_page.EvaluateFunctionAsync(
            "selector => document.querySelector(selector).scrollIntoView({ block: 'center' })", selector));
        Wait(_page.ClickAsync(selector));
    }

    /// <summary>Picks an option of a list by its place.</summary>
    public void Select(string selector, int option)
    {
        string value = Wait(_page.EvaluateFunctionAsync<string>(
            "(selector, option) => document.querySelector(selector).options[option].value", selector, option));
        Wait(_page.SelectAsync(selector, value));
    }

    public void Press(params string[] keys) => Array.ForEach(keys, key => Wait(_page.Keyboard.PressAsync(key)));

    public void Type(string text) => Wait(_page.Keyboard.TypeAsync(text));

    public void Screenshot(string path) => Wait(_page.ScreenshotAsync(path));

    /// <summary>Waits for the CSV file that the page saves, and moves it to a folder of its own.</summary>
    public string Download()
    {
        if (!SpinWait.SpinUntil(() => Saved() is not null, Patience))
        {
            throw new TimeoutException("The page saved no file.");
        }

        var file = new FileInfo(Saved()!);
        string folder = Path.Combine(_downloads, Guid.NewGuid().ToString("N", CultureInfo.InvariantCulture));
        file.MoveTo(Path.Combine(Directory.CreateDirectory(folder).FullName, file.Name));
        return file.FullName;

        string? Saved() =>
            Directory.EnumerateFiles(_downloads, "*.csv").FirstOrDefault(path => new FileInfo(path).Length > 0);
    }

    /// <summary>
    /// Since the last call: script errors, blocked content, dialogs, and requests for anything but the page.
    /// </summary>
    public string[] TakeProblems()
    {
        string[] problems = [.. _problems];
        _problems.Clear();
        return problems;
    }

    public void Dispose() => _browser.Dispose();

    private static T Wait<T>(Task<T> task) => task.WaitAsync(Patience).GetAwaiter().GetResult();

    private static void Wait(Task task) => task.WaitAsync(Patience).GetAwaiter().GetResult();

    private void Listen()
    {
        _page.PageError += (_, e) => _problems.Enqueue(e.Message);
        _page.Console += (_, e) => Note(e.Message.Type == ConsoleType.Error, e.Message.Text);
        _page.Request += (_, e) =>
            Note(e.Request.Url != _address && !e.Request.Url.StartsWith("data:", StringComparison.Ordinal),
                e.Request.Url);
        _page.Dialog += (_, e) =>
        {
            Note(e.Dialog.DialogType != DialogType.BeforeUnload, $"Dialog: {e.Dialog.Message}");
            e.Dialog.Accept();
        };

        void Note(bool isProblem, string text)
        {
            if (isProblem)
            {
                _problems.Enqueue(text);
            }
        }
    }
}
