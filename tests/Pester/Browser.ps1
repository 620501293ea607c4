# Drives a headless Chromium through its DevTools socket on loopback. Dot-source it.

# SIGNFULL_BROWSER names the program; otherwise it is the first of these that is installed.
function Find-Browser {
    if ($env:SIGNFULL_BROWSER) { return $env:SIGNFULL_BROWSER }
    $names = 'chromium', 'chromium-browser', 'google-chrome', 'chrome', 'microsoft-edge', 'msedge',
        "$env:ProgramFiles/Google/Chrome/Application/chrome.exe", '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'
    foreach ($name in $names) {
        if ($command = Get-Command $name -CommandType Application -TotalCount 1 -ErrorAction Ignore) { return $command.Source }
    }
}

class Browser : IDisposable {
    [Diagnostics.Process] $Process
    [Net.WebSockets.ClientWebSocket] $Socket = [Net.WebSockets.ClientWebSocket]::new()
    # What the browser has announced since the page was opened.
    [Collections.Generic.List[object]] $Events = @()
    [string] $Downloads
    hidden [string] $Session
    hidden [int] $LastId

    Browser([string] $program, [string] $folder) {
        $this.Downloads = (New-Item "$folder/downloads" -ItemType Directory -Force).FullName
        $arguments = '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
            '--disable-component-update', '--disable-sync', '--disable-dev-shm-usage', '--hide-scrollbars',
            '--host-resolver-rules=MAP * ~NOTFOUND', '--remote-debugging-port=0', "--user-data-dir=$folder/profile"
        # Chromium refuses to start its sandbox as root.
        if ([Environment]::IsPrivilegedProcess -and -not [OperatingSystem]::IsWindows()) { $arguments += '--no-sandbox' }
        $start = [Diagnostics.ProcessStartInfo]::new($program, [string[]] $arguments)
        $start.RedirectStandardError = $true
        $this.Process = [Diagnostics.Process]::Start($start)
        try { $this.Connect() } catch { $this.Dispose(); throw }
    }

    hidden [void] Connect() {
        $said = ''
        do {
            $line = $this.Process.StandardError.ReadLineAsync().WaitAsync([timespan]::FromMinutes(2)).GetAwaiter().GetResult()
            if ($null -eq $line) { throw "The browser did not start.$said" }
            $said += "`n$line"
        } until ($line -match 'DevTools listening on (\S+)')
        $null = $this.Process.StandardError.ReadToEndAsync()
        $this.Socket.Options.Proxy = $null
        $this.Socket.ConnectAsync($Matches[1], [Threading.CancellationToken]::None).GetAwaiter().GetResult()
        $this.Send('Browser.setDownloadBehavior', @{ behavior = 'allowAndName'; downloadPath = $this.Downloads; eventsEnabled = $true })
        $target = $this.Send('Target.createTarget', @{ url = 'about:blank' }).targetId
        $this.Session = $this.Send('Target.attachToTarget', @{ targetId = $target; flatten = $true }).sessionId
        foreach ($domain in 'Page', 'Runtime', 'Network', 'Log') { $this.Send("$domain.enable", @{}) }
        $this.Send('Emulation.setFocusEmulationEnabled', @{ enabled = $true })
    }

    [object] Send([string] $method, [hashtable] $parameters) {
        $id = $this.Post($method, $parameters)
        do { $reply = $this.Receive() } until ($reply['id'] -eq $id)
        if ($reply['error']) { throw "$method failed: $($reply.error.message)" }
        return $reply.result
    }

    hidden [int] Post([string] $method, [hashtable] $parameters) {
        $message = @{ id = ++$this.LastId; method = $method; params = $parameters }
        if ($this.Session) { $message.sessionId = $this.Session }
        $bytes = [Text.Encoding]::UTF8.GetBytes((ConvertTo-Json $message -Depth 5 -Compress))
        $this.Socket.SendAsync([ArraySegment[byte]] $bytes, 'Text', $true, [Threading.CancellationToken]::None).GetAwaiter().GetResult()
        return $message.id
    }

    hidden [hashtable] Receive() {
        $buffer, $whole = [byte[]]::new(65536), [IO.MemoryStream]::new()
        do {
            $receiving = $this.Socket.ReceiveAsync([ArraySegment[byte]] $buffer, [Threading.CancellationToken]::None)
            $part = $receiving.WaitAsync([timespan]::FromMinutes(2)).GetAwaiter().GetResult()
            $whole.Write($buffer, 0, $part.Count)
        } until ($part.EndOfMessage)
        $message = ConvertFrom-Json ([Text.Encoding]::UTF8.GetString($whole.ToArray())) -AsHashtable -DateKind String
        if ($message['method']) { $this.Events.Add($message) }
        if ($message['method'] -eq 'Page.javascriptDialogOpening') { $this.Post('Page.handleJavaScriptDialog', @{ accept = $true }) }
        return $message
    }

    [object[]] Announced([string] $method) { return @($this.Events.Where({ $_.method -eq $method }).ForEach({ $_.params })) }

    [void] Open([string] $path) { $this.Open($path, 1280, 900, 'light') }

    [void] Open([string] $path, [int] $width, [int] $height, [string] $scheme) {
        $this.Send('Emulation.setDeviceMetricsOverride', @{ width = $width; height = $height; deviceScaleFactor = 1; mobile = $false })
        $this.Send('Emulation.setEmulatedMedia', @{ features = @(@{ name = 'prefers-color-scheme'; value = $scheme }) })
        $this.Events.Clear()
        $this.Send('Page.navigate', @{ url = [uri]::new((Convert-Path -LiteralPath $path), [UriKind]::Absolute).AbsoluteUri })
        while (-not $this.Announced('Page.loadEventFired').Count) { $this.Receive() }
    }

    [object] Evaluate([string] $expression) {
        $reply = $this.Send('Runtime.evaluate', @{ expression = $expression; returnByValue = $true; awaitPromise = $true })
        if ($reply['exceptionDetails']) { throw $reply.exceptionDetails.exception.description }
        return $reply.result['value']
    }

    [string[]] Texts([string] $selector) {
        return @($this.Evaluate("Array.from(document.querySelectorAll($(ConvertTo-Json $selector)), node => node.textContent)"))
    }

    # With the mouse, so that a covered or hidden control is missed.
    [void] Click([string] $selector) {
        $box = $this.Evaluate("{ const node = document.querySelector($(ConvertTo-Json $selector)); node.scrollIntoView({ block: 'center' }); node.getBoundingClientRect().toJSON() }")
        foreach ($type in 'mousePressed', 'mouseReleased') {
            $this.Send('Input.dispatchMouseEvent', @{ type = $type; x = $box.x + $box.width / 2; y = $box.y + $box.height / 2; button = 'left'; clickCount = 1 })
        }
    }

    [void] Press([string[]] $keys) {
        $codes = @{ Tab = 9; Enter = 13; ' ' = 32; End = 35; Home = 36; ArrowRight = 39 }
        foreach ($key in $keys) {
            $text = $key -eq 'Enter' ? "`r" : $key.Length -eq 1 ? $key : ''
            $this.Send('Input.dispatchKeyEvent', @{ type = 'keyDown'; key = $key; text = $text; windowsVirtualKeyCode = [int] $codes[$key] })
            $this.Send('Input.dispatchKeyEvent', @{ type = 'keyUp'; key = $key; windowsVirtualKeyCode = [int] $codes[$key] })
        }
    }

    [void] Type([string] $text) { $this.Send('Input.insertText', @{ text = $text }) }

    # Waits for the page's first download, and returns its path.
    [string] Download() {
        while (-not ($done = $this.Announced('Browser.downloadProgress').Where({ $_.state -eq 'completed' }))) { $this.Receive() }
        return Join-Path $this.Downloads $done[0].guid
    }

    # Script errors, blocked content, dialogs raised by a script, and requests for anything but the page.
    [string[]] Problems() {
        return @(
            $this.Announced('Runtime.exceptionThrown').ForEach({ $_.exceptionDetails.exception.description })
            $this.Announced('Log.entryAdded').ForEach({ $_.entry }).Where({ $_.level -eq 'error' }).ForEach({ $_.text })
            $this.Announced('Page.javascriptDialogOpening').Where({ $_.type -ne 'beforeunload' }).ForEach({ "Dialog: $($_.message)" })
            $this.Announced('Network.requestWillBeSent').ForEach({ $_.request.url }).Where({ $_ -notlike 'data:*' }) | Select-Object -Skip 1
        )
    }

    [void] Dispose() {
        $this.Socket.Dispose()
        $this.Process.Kill($true)
        $this.Process.WaitForExit()
    }
}
