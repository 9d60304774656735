"""Drops files on a window as a file manager does, by the XDND protocol.

Usage: python3 drop.py WINDOW_ID FILE...
"""

import sys
from pathlib import Path

from Xlib import X, display
from Xlib.protocol import event

server = display.Display()
atom = server.intern_atom
source = server.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
target = server.create_resource_object("window", int(sys.argv[1]))


def send(kind: str, *data: int) -> None:
    target.send_event(event.ClientMessage(window=target, client_type=atom(kind), data=(32, [source.id, *data])))
    server.flush()


source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)
send("XdndEnter", 5 << 24, atom("text/uri-list"), 0, 0)
send("XdndPosition", 0, 600 << 16 | 300, X.CurrentTime, atom("XdndActionCopy"))
while True:
    asked = server.next_event()
    if asked.type == X.SelectionRequest:
        uris = "".join(Path(name).resolve().as_uri() + "\r\n" for name in sys.argv[2:])
        asked.requestor.change_property(asked.property, asked.target, 8, uris.encode())
        same = {key: getattr(asked, key) for key in ("time", "requestor", "selection", "target", "property")}
        asked.requestor.send_event(event.SelectionNotify(**same))
        send("XdndDrop", 0, X.CurrentTime, 0, 0)
    elif asked.type == X.ClientMessage and asked.client_type == atom("XdndFinished"):
        break
