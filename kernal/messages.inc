; Offsets of the messages, for Y in print_message.

MESSAGE_IO_ERROR        = $00
MESSAGE_SEARCHING       = $0c
MESSAGE_FOR             = $17
MESSAGE_PRESS_PLAY      = $1b           ; these two need MESSAGE_PLAY_ON_TAPE after them
MESSAGE_PRESS_RECORD    = $22
MESSAGE_PLAY_ON_TAPE    = $31
MESSAGE_OK              = $3d
MESSAGE_LOADING         = $41
MESSAGE_SAVING          = $49
MESSAGE_VERIFYING       = $51
MESSAGE_FOUND           = $5b
