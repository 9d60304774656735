//! egui's fonts and colours.

use egui::{Color32, Context, FontId, Stroke, TextStyle};

use super::paint::{color, family};
use crate::picture::fonts::files;
use crate::picture::{Face, Theme, faded};

fn prepare(context: &Context) {
    let mut fonts = egui::FontDefinitions::default();
    let faces = [Face::Sans, Face::Serif, Face::Italic];
    for (face, file) in faces.into_iter().zip(files()) {
        fonts.font_data.insert(format!("{face:?}"), egui::FontData::from_static(file).into());
        fonts.families.insert(family(face), vec![format!("{face:?}"), format!("{:?}", Face::Sans)]);
    }
    egui_phosphor::add_to_fonts(&mut fonts, egui_phosphor::Variant::Regular);
    context.set_fonts(fonts);
    context.options_mut(|options| {
        // A second pass would act on the same input twice.
        options.max_passes = std::num::NonZeroUsize::MIN;
        options.zoom_with_keyboard = false;
        // A press and its release are a frame apart, however slow the frame.
        options.input_options.max_click_duration = f64::INFINITY;
        // What was typed must count before a press on the plan selects something else.
        options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
    });
    context.all_styles_mut(|style| {
        for (kind, size) in
            [(TextStyle::Small, 11.5), (TextStyle::Body, 14.0), (TextStyle::Button, 14.0), (TextStyle::Heading, 18.0)]
        {
            style.text_styles.insert(kind, FontId::proportional(size));
        }
        style.spacing.item_spacing = egui::vec2(6.0, 5.0);
        style.spacing.button_padding = egui::vec2(7.0, 3.0);
        style.spacing.interact_size.y = 21.0;
        style.spacing.tooltip_width = 320.0;
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.interaction.selectable_labels = false;
        style.interaction.tooltip_delay = 0.35;
    });
}

/// The theme that was last applied.
pub fn theme(context: &Context) -> Theme {
    if context.global_style().visuals.dark_mode { Theme::DARK } else { Theme::LIGHT }
}

/// For what floats over the plan.
pub fn card(context: &Context) -> egui::Frame {
    let visuals = &context.global_style().visuals;
    egui::Frame::new()
        .fill(visuals.panel_fill)
        .stroke(visuals.window_stroke)
        .corner_radius(8)
        .inner_margin(egui::vec2(12.0, 7.0))
}

pub fn apply(context: &Context, theme: &Theme, text_scale: f32) {
    if !context.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(egui::Id::new("prepared")), true)) {
        prepare(context);
    }
    if context.zoom_factor() != text_scale {
        context.set_zoom_factor(text_scale);
    }
    if context.global_style().visuals.panel_fill == color(theme.panel) {
        return;
    }
    let mut visuals = if theme.is_dark { egui::Visuals::dark() } else { egui::Visuals::light() };
    (visuals.panel_fill, visuals.window_fill) = (color(theme.panel), color(theme.panel));
    visuals.extreme_bg_color = color(if theme.is_dark { theme.outside } else { theme.floor });
    visuals.window_stroke = Stroke::new(1.0, color(faded(theme.faint, 0.4)));
    visuals.weak_text_color = Some(color(theme.faint));
    (visuals.warn_fg_color, visuals.error_fg_color, visuals.hyperlink_color) =
        (color(theme.warning), color(theme.danger), color(theme.accent));
    let tinted = |tint: crate::picture::Color, share: f32| color(theme.panel).lerp_to_gamma(color(tint), share);
    visuals.selection.bg_fill = tinted(theme.accent, if theme.is_dark { 0.55 } else { 0.35 });
    visuals.selection.stroke = Stroke::new(1.0, if theme.is_dark { Color32::WHITE } else { Color32::BLACK });
    let widgets = &mut visuals.widgets;
    for (state, share) in [
        (&mut widgets.inactive, 0.18),
        (&mut widgets.open, 0.18),
        (&mut widgets.hovered, 0.32),
        (&mut widgets.active, 0.42),
    ] {
        (state.bg_fill, state.weak_bg_fill) = (tinted(theme.faint, share + 0.08), tinted(theme.faint, share));
        (state.fg_stroke.color, state.corner_radius) = (color(theme.text), 4.into());
    }
    widgets.noninteractive.fg_stroke.color = color(theme.text);
    widgets.noninteractive.bg_stroke.color = tinted(theme.faint, 0.25);
    if !theme.is_dark && !crate::files::IS_WEB {
        // Bevy blends in linear light, which thins dark letters.
        visuals.text_options.color_transfer_function = egui::epaint::FontColorTransferFunction::Gamma(0.45);
    }
    visuals.slider_trailing_fill = true;
    // A blinking cursor would keep the window from idling.
    visuals.text_cursor.blink = false;
    context.set_theme(if theme.is_dark { egui::Theme::Dark } else { egui::Theme::Light });
    context.set_visuals(visuals);
}
